/** Workbooks written out as XML, as other programs write them, and opened as the page opens them. */
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { readFile } from "../../playground/files/open.js";

export const opened = (content, name = "book.xlsx") => readFile(new File([content], name));

export const partOf = (bytes: Uint8Array, name: string) => strFromU8(unzipSync(bytes)[name]);

export const zipOf = (parts, level: 0 | 6 = 6) =>
  zipSync(Object.fromEntries(Object.entries<string>(parts).map(([name, xml]) => [name, strToU8(xml)])), { level });

export const linksXml = (...links: string[][]) =>
  `<Relationships>${links.map(([type, target], i) => `<Relationship Id="r${i}" Type="x/${type}" Target="${target}"/>`).join("")}</Relationships>`;

export function partsOf(rows: string, { before = "", after = "", book = "", styles = "", strings = "" } = {}) {
  return {
    "_rels/.rels": linksXml(["officeDocument", "xl/workbook.xml"]),
    "xl/_rels/workbook.xml.rels": linksXml(
      ["worksheet", "/xl/worksheets/sheet1.xml"],
      ["styles", "styles.xml"],
      ["sharedStrings", "../xl/sharedStrings.xml"],
      ["theme", "theme.xml"],
    ),
    "xl/workbook.xml": `<workbook><sheets><sheet name="Data" r:id="r0"/></sheets>${book}</workbook>`,
    "xl/styles.xml": `<styleSheet>${styles}</styleSheet>`,
    "xl/sharedStrings.xml": `<sst>${strings}</sst>`,
    "xl/worksheets/sheet1.xml": `<x:worksheet>${before}<x:sheetData>${rows}</x:sheetData>${after}</x:worksheet>`,
  };
}
