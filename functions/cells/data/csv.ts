/** A CSV file as columns. Titles, totals and the meaning of each cell are left to the same reader that ranges go through. */
import Papa from "papaparse";
import { counted, failAt } from "../../../src/errors.js";
import { ensureWithin } from "../../../src/limits.js";
import { reportProgress } from "../../../src/progress.js";
import { provenMark, readingsOf, type DecimalMark } from "../number-text.js";
import { ColumnBuilder, type ColumnStore } from "./column-store.js";
import { decode } from "./decode.js";

export interface CsvFile {
  store: ColumnStore;
  encoding: string;
  separator: string;
}

const ARGUMENT = "file";
const SEPARATORS: Record<string, string> = { "\t": "tab", ";": "semicolon", "|": "bar", ",": "comma" };
const SAMPLE_ROWS = 200;

/** The separator that gives most rows the same number of fields, and how many that is. A comma may be a decimal mark, so it loses ties. */
function shapeOf(text: string, declared?: string): { delimiter: string; width: number; widest: number } {
  const shapes = (declared ? [declared] : Object.keys(SEPARATORS)).map((delimiter) => {
    const rows = Papa.parse<string[]>(text.slice(0, 500_000), {
      delimiter,
      newline: "\n",
      preview: SAMPLE_ROWS,
      skipEmptyLines: true,
    }).data;
    const votes = new Map<number, number>();
    for (const { length } of rows) votes.set(length, (votes.get(length) ?? 0) + 1);
    const [width, agreeing] = [...votes].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
    return { delimiter, width, widest: Math.max(1, ...votes.keys()), agreeing: width > 1 ? agreeing : 0 };
  });
  const most = Math.max(...shapes.map(({ agreeing }) => agreeing));
  return shapes.find(({ agreeing }) => agreeing >= 0.8 * most) ?? shapes[0];
}

/** Text that can only be this number, and that the number spells again, need not be kept as text. "007" and "1.234" stay. */
function plainNumber(text: string): number | undefined {
  const value = Number(text);
  return String(value) === text && value - value === 0 && !/^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? value : undefined;
}

/** The one decimal mark that the file proves. If it proves none, a file separated by commas uses points. */
function markOf(store: ColumnStore, sawFraction: boolean, delimiter: string): DecimalMark | undefined {
  const proven = store.columns.flatMap(({ texts }) => texts.slice(0, 5000).map((text) => provenMark(readingsOf(text))));
  const [point, comma] = [sawFraction || proven.includes("."), proven.includes(",")];
  return comma ? (point ? undefined : ",") : point || delimiter === "," ? "." : undefined;
}

export function readCsv(bytes: Uint8Array): CsvFile {
  reportProgress("Reading the file", 0);
  const { text: raw, encoding } = decode(bytes, ARGUMENT);
  // Excel's own hint, and the end-of-file mark of old exports.
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(raw)?.[1];
  const unmarked = raw.endsWith("\x1a") ? raw.slice(0, -1) : raw;
  const text = unmarked.replace(/\r\r?\n|\r/g, "\n").replace(/^"?sep=.*/i, (line) => (declared ? "" : line));
  let lines = 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
  ensureWithin("rows", lines, "it", ARGUMENT);
  const { delimiter, width, widest } = shapeOf(text, declared);
  ensureWithin("dataCells", lines * widest, "it", ARGUMENT);

  const builders = Array.from({ length: widest }, () => new ColumnBuilder(lines));
  let [height, sawFraction, inTable] = [0, false, false];
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data: fields, errors, meta }) {
      const place = `row ${height + 1}`;
      if (errors.length) failAt(ARGUMENT, "a quoted field is not closed, or has a stray quote in it.", place);
      if (inTable && fields.length > width && fields.slice(width).some((field) => field.trim())) {
        const problem = `it has ${counted(fields.length, "field")} where other rows have ${width}. Is a ${SEPARATORS[delimiter] ?? "separator"} unquoted?`;
        if (fields.length > widest || !builders[width].hasValues) failAt(ARGUMENT, problem, place);
      }
      inTable ||= fields.length >= width;
      while (fields.length < widest) fields.push("");
      for (let column = 0; column < widest; column++) {
        // Excel writes ="007" to keep leading zeros, and other programs put a space before a quoted field.
        const field = fields[column].includes('"')
          ? fields[column].replace(/^(?:=| +)"([^"]*)" *$/, "$1")
          : fields[column];
        const value = plainNumber(field);
        sawFraction ||= value !== undefined && !Number.isInteger(value);
        builders[column].set(height, value ?? field);
      }
      if (++height % 8192 === 0) reportProgress("Reading the file", meta.cursor / text.length);
    },
  });
  const store: ColumnStore = {
    kind: "columns",
    height,
    columns: builders.map((builder) => builder.finish(height)),
    firstRow: 1,
  };
  return {
    store: { ...store, mark: markOf(store, sawFraction, delimiter) },
    encoding,
    separator: width > 1 ? (SEPARATORS[delimiter] ?? delimiter) : "none",
  };
}
