/** A CSV file as columns. Titles, totals and the meaning of each cell are left to the same reader that ranges go through. */
import Papa from "papaparse";
import { counted, failAt } from "../../../src/errors.js";
import { ensureWithin } from "../../../src/limits.js";
import { reportProgress } from "../../../src/progress.js";
import { isNumberText, provenMark, readingsOf, type DecimalMark } from "../number-text.js";
import { ColumnBuilder, type ColumnStore } from "./column-store.js";
import { decode } from "./decode.js";
import type { Encoding } from "./encodings.js";
import { findShortHeader, nameCorner, placeHeader } from "./row-names.js";

export interface CsvFile {
  store: ColumnStore;
  encoding: Encoding;
  separator: string;
  isAscii: boolean;
}

export interface CsvOptions {
  /** Such as "Windows-1251" or "GBK". By default it is found from the file. */
  encoding?: Encoding | (string & {});
}

const ARGUMENT = "file";
const SEPARATORS: Record<string, string> = { "\t": "tab", ";": "semicolon", "|": "bar", ",": "comma" };
const SAMPLE_ROWS = 200;
const SAMPLE_CHARACTERS = 500_000;

type Syntax = { delimiter: string; escapeChar: string };

function topRows(text: string, syntax: Syntax, skipEmptyLines = true): string[][] {
  const options = { ...syntax, newline: "\n", preview: SAMPLE_ROWS, skipEmptyLines } as const;
  return Papa.parse<string[]>(text.slice(0, SAMPLE_CHARACTERS), options).data;
}

/** Spaces separate fields, as in R's write.table, if no other separator does, and they give every row as many. */
function isSpaced(text: string, escapeChar: string): boolean {
  const unquoted = text.slice(0, 20_000).replace(/"(\\"|[^"])*("|$)/g, "x");
  if (/[\t;|]|\D,|,\D/.test(unquoted)) return false;
  const [header, ...rows] = topRows(text, { delimiter: " ", escapeChar });
  if (text.length > SAMPLE_CHARACTERS) rows.pop();
  const width = rows[0]?.length ?? 0;
  if (width < 2 || rows.some(({ length }) => length !== width) || ![0, 1].includes(width - header.length)) return false;
  // One column of names, or of amounts such as 1 234, has spaces too.
  const isNumber = (field: string): boolean => isNumberText(readingsOf(field));
  return text[0] === '"' || rows.some((fields) => fields.some(isNumber) && !isNumber(fields.join(" ")));
}

/** The separator that gives most rows the same number of fields, and how many that is. A comma may be a decimal mark, so it loses ties. */
function shapeOf(
  text: string,
  escapeChar: string,
  declared?: string,
): { delimiter: string; width: number; widest: number } {
  const shapes = (declared ? [declared] : Object.keys(SEPARATORS)).map((delimiter) => {
    const rows = topRows(text, { delimiter, escapeChar });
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

/** A month such as 11.2022 says nothing of the decimal mark. */
const isMonth = (text: string): boolean => /^(0?[1-9]|1[0-2])\.(19|20)\d\d$/.test(text);

/** The one decimal mark that the file proves. If it proves none, a file separated by commas or spaces uses points. */
function markOf(store: ColumnStore, sawFraction: boolean, delimiter: string): DecimalMark | undefined {
  const proven = store.columns.flatMap(({ texts }) =>
    texts.slice(0, 5000).map((text) => !isMonth(text) && provenMark(readingsOf(text))),
  );
  const [point, comma] = [sawFraction || proven.includes("."), proven.includes(",")];
  return comma ? (point ? undefined : ",") : point || ", ".includes(delimiter) ? "." : undefined;
}

export function readCsvFile(bytes: Uint8Array, options?: CsvOptions): CsvFile {
  if (!ArrayBuffer.isView(bytes) || bytes.BYTES_PER_ELEMENT !== 1)
    failAt(ARGUMENT, "it must be the bytes of a file, as a Uint8Array.");
  ensureWithin("fileMegabytes", bytes.length / 1e6, "it", ARGUMENT);
  reportProgress("Reading the file", 0);
  const { text: raw, encoding, note } = decode(bytes, ARGUMENT, options?.encoding);
  // Excel's own hint, and the end-of-file mark of old exports.
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(raw)?.[1];
  const unmarked = raw.endsWith("\x1a") ? raw.slice(0, -1) : raw;
  const text = unmarked.replace(/\r\r?\n|\r/g, "\n").replace(/^"?sep=.*/i, (line) => (declared ? "" : line));
  let lines = 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
  ensureWithin("rows", lines, "it", ARGUMENT);
  // R's write.table writes a quote within quotes as \".
  const escapeChar =
    text.includes('\\"') && /\\"(?![,;|\t\n]|$)/.test(text) && !/[^\\,;|\t\n ]""/.test(text) ? "\\" : '"';
  const { delimiter, width, widest } = shapeOf(
    text,
    escapeChar,
    declared ?? (isSpaced(text, escapeChar) ? " " : undefined),
  );
  const separator = delimiter === " " ? "space" : SEPARATORS[delimiter];
  ensureWithin("dataCells", lines * widest, "it", ARGUMENT);

  const builders = Array.from({ length: widest }, () => new ColumnBuilder(lines));
  let [height, sawFraction, inTable] = [0, false, false];
  Papa.parse<string[]>(text, {
    delimiter,
    escapeChar,
    newline: "\n",
    step({ data: fields, errors, meta }) {
      const place = `row ${height + 1}`;
      if (errors.length) failAt(ARGUMENT, "a quoted field is not closed, or has a stray quote in it.", place);
      if (inTable && fields.length > width && fields.slice(width).some((field) => field.trim())) {
        const problem = `it has ${counted(fields.length, "field")} where other rows have ${width}. Is a ${separator ?? "separator"} unquoted?`;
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
        sawFraction ||= value !== undefined && !Number.isInteger(value) && !isMonth(field);
        builders[column].set(height, value ?? field);
      }
      if (++height % 8192 === 0) reportProgress("Reading the file", meta.cursor / text.length);
    },
  });
  const asWritten: ColumnStore = {
    kind: "columns",
    height,
    columns: builders.map((builder) => builder.finish(height)),
    firstRow: 1,
    notes: note ? [note] : undefined,
  };
  const short = findShortHeader(
    topRows(text, { delimiter, escapeChar }, false),
    width,
    text.slice(0, SAMPLE_CHARACTERS),
  );
  const store = short ? placeHeader(asWritten, short, ARGUMENT) : nameCorner(asWritten, text);
  return {
    store: { ...store, mark: markOf(store, sawFraction, delimiter) },
    encoding,
    isAscii: encoding === "UTF-8" && raw.length === bytes.length,
    separator: width > 1 ? (separator ?? delimiter) : "none",
  };
}

/**
 * Reads the bytes of a CSV file. The result serves as `data` in every function that takes data, and what was assumed
 * in reading it becomes a Note in their results.
 */
export function readCsv(bytes: Uint8Array, options?: CsvOptions): ColumnStore {
  return readCsvFile(bytes, options).store;
}
