/** A range or a file held as columns: compact enough for a million rows, and cheap to send to a Worker. */
import { hashText, mixHash } from "../../../src/numerics/random.js";
import { BadCell, toCell, type Cell } from "../cell.js";
import type { DecimalMark } from "../number-text.js";

export interface Column {
  /** Each row's number, where it holds one. */
  numbers: Float64Array;
  /** Each row's index in `texts`, or NUMBER, or BAD. */
  codes: Int32Array;
  /** The distinct texts. The first is the empty one. */
  texts: string[];
  /** What the first few BAD rows hold. */
  bad: Map<number, string>;
}

export const NUMBER = -1;
export const BAD = -2;

/** Every row of the source, with its titles, header and blanks. Here a blank is never passed as 0. */
export interface ColumnStore {
  kind: "columns";
  height: number;
  columns: Column[];
  /** The number by which the user knows the first row. */
  firstRow: number;
  /** The decimal mark of a file, for columns that do not prove their own. */
  mark?: DecimalMark;
}

export function isColumnStore(input: unknown): input is ColumnStore {
  return (input as ColumnStore | undefined)?.kind === "columns";
}

export function cellOf({ numbers, codes, texts, bad }: Column, row: number): Cell | BadCell {
  if (codes[row] === BAD) return new BadCell(bad.get(row) ?? "an error");
  return codes[row] === NUMBER ? numbers[row] : texts[codes[row]];
}

/** Fills a column, row by row. Rows that are not set are blank. */
export class ColumnBuilder {
  private readonly column: Column;
  private readonly known = new Map<string, number>([["", 0]]);
  private lastText = "";
  private lastCode = 0;

  constructor(capacity: number) {
    this.column = { numbers: new Float64Array(capacity), codes: new Int32Array(capacity), texts: [""], bad: new Map() };
  }

  set(row: number, raw: unknown): void {
    const { column } = this;
    if (typeof raw === "number" && raw - raw === 0) {
      column.numbers[row] = raw;
      column.codes[row] = NUMBER;
    } else if (typeof raw === "string") {
      // The rows of one policy come together, so most texts repeat the one above.
      if (raw !== this.lastText) {
        let code = this.known.get(raw);
        if (code === undefined) this.known.set(raw, (code = column.texts.push(raw) - 1));
        this.lastText = raw;
        this.lastCode = code;
      }
      column.codes[row] = this.lastCode;
    } else {
      const cell = toCell(raw);
      if (!(cell instanceof BadCell)) return this.set(row, cell);
      column.codes[row] = BAD;
      if (column.bad.size < 100) column.bad.set(row, cell.holds);
    }
  }

  /** Whether any text has been set. A column with a header has some. */
  get hasValues(): boolean {
    return this.column.texts.length > 1;
  }

  finish(height: number): Column {
    const { numbers, codes } = this.column;
    if (height === codes.length) return this.column;
    return { ...this.column, numbers: numbers.slice(0, height), codes: codes.slice(0, height) };
  }
}

/** 64 bits that follow the cells and nothing else, as hexadecimal text. Saved runs compare them, so they must never change. */
export function checksumOf({ columns }: ColumnStore): string {
  let [high, low] = [1, 2];
  for (const { numbers, codes, texts } of columns) {
    const words = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * numbers.length);
    const hashes = [1, 2].map((seed) => Int32Array.from(texts, (text) => hashText(text, seed)));
    for (let row = 0; row < codes.length; row++) {
      const code = codes[row];
      const first = code < 0 ? words[2 * row] + code : hashes[0][code];
      const second = code < 0 ? words[2 * row + 1] : hashes[1][code];
      high = mixHash(mixHash(high, first), second);
      low = mixHash(mixHash(low, second), first);
    }
  }
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("-");
}
