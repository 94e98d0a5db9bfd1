/** What a user should know of a file before handing it over. */
import { counted, shown } from "../../src/errors.js";
import { cellBox, localAddress } from "../../taskpane/workbook/address.js";
import type { PlainBook, PlainSheet } from "./plain-book.js";
import { validSheetNames } from "./sheet-names.js";

function errorNotes({ name, values }: PlainSheet): string[] {
  const places: string[] = [];
  values.forEach((cells, row) =>
    cells.forEach((cell, column) => {
      if (typeof cell === "object") places.push(localAddress(cellBox({ sheet: name, row, column })));
    }),
  );
  return places.length ? [`${shown(name)} has ${counted(places.length, "error")}, from ${places[0]} on.`] : [];
}

export function savingNotes({ sheets }: PlainBook): string[] {
  const renamed = validSheetNames(sheets.map(({ name }) => name)).flatMap((valid, i) =>
    valid === sheets[i].name ? [] : [`Excel refuses the name ${shown(sheets[i].name)}, so it became ${shown(valid)}.`],
  );
  return [...renamed, ...sheets.flatMap(errorNotes)];
}
