/** Finds the table in a range or a file: its header, and its rows without titles, empty rows, a total and footnotes. */
import { failAt, shown, someOf } from "../../../src/errors.js";
import { ensureWithin } from "../../../src/limits.js";
import { nameKey, tidy } from "../../../src/names.js";
import { sequence } from "../../../src/numerics/vectors.js";
import { isHeading, type RawRows } from "../argument.js";
import { BadCell, isBlank, isTotalLabel, isVoid, toCell, type Cell } from "../cell.js";
import { readingsOf, type DecimalMark } from "../number-text.js";
import { cellOf, ColumnBuilder, isColumnStore, pickRows, type Column, type ColumnStore } from "./column-store.js";

const HEADER_SEARCH_ROWS = 200;

export class Source {
  readonly height: number;
  readonly width: number;
  /** The number by which the user knows the first row. */
  readonly firstRow: number;
  readonly mark?: DecimalMark;
  /** Some Excel hosts pass a blank cell to a function as 0. The pane never does. */
  readonly zerosMayBeBlank: boolean;
  /** The index of the header row, and the names in it. */
  readonly header: number;
  readonly names: string[];

  /** @param wanted The names of the columns that will be read, where they are known. They help to find the header. */
  constructor(
    readonly argument: string,
    private readonly raw: RawRows | ColumnStore,
    wanted: readonly string[] = [],
  ) {
    const store = isColumnStore(raw) ? raw : undefined;
    this.height = isColumnStore(raw) ? raw.height : raw.length;
    ensureWithin("rows", this.height, "the range", argument);
    this.width = isColumnStore(raw)
      ? raw.columns.length
      : Math.max(...raw.slice(0, HEADER_SEARCH_ROWS).map((row) => row.length));
    this.firstRow = store?.firstRow ?? 1;
    this.mark = store?.mark;
    this.zerosMayBeBlank = !store;
    this.header = this.findHeader(new Set(wanted.map(nameKey)));
    this.names = this.row(this.header).map((cell) => tidy(String(cell)));
  }

  /** An error cell reads as text here; it is reported where a used column holds it. */
  private cell(row: number, column: number): Cell {
    const cell = isColumnStore(this.raw) ? cellOf(this.raw.columns[column], row) : toCell(this.raw[row][column]);
    return cell instanceof BadCell ? "#ERROR!" : cell;
  }

  private row(row: number): Cell[] {
    return sequence(0, this.width - 1).map((column) => this.cell(row, column));
  }

  /** The row with the most of the wanted names or, failing that, the first that is as full as any and holds words. */
  private findHeader(wanted: Set<string>): number {
    const top = sequence(0, Math.min(this.height, HEADER_SEARCH_ROWS) - 1).map((row) => this.row(row));
    const filled = top.map((cells) => cells.filter((cell) => !isVoid(cell)).length);
    const hits = top.map(
      (cells) =>
        new Set(
          cells
            .filter((cell) => cell !== 0)
            .map(nameKey)
            .filter((key) => wanted.has(key)),
        ).size,
    );
    const most = Math.max(...hits);
    // A title may repeat the name of a column; the header is the fuller row of the two.
    const matching = [...hits.keys()].filter((row) => hits[row] === most).slice(0, 2);
    if (most > 0)
      return matching.length > 1 && filled[matching[0]] === 1 && filled[matching[1]] > 1 ? matching[1] : matching[0];
    const fullest = Math.max(...filled);
    const header = top.findIndex(
      (cells, row) => filled[row] >= Math.max(Math.min(2, fullest), 0.7 * fullest) && cells.some(isHeading),
    );
    return header >= 0 ? header : failAt(this.argument, "it has no header row with the names of its columns.");
  }

  /** The index of the column with this name, or -1. */
  find(name: string): number {
    const matches = [...this.names.keys()].filter((column) => nameKey(this.names[column]) === nameKey(name));
    if (matches.length > 1) failAt(this.argument, `${matches.length} columns are headed ${shown(name)}.`);
    return matches[0] ?? -1;
  }

  require(name: string): number {
    const column = this.find(name);
    if (column >= 0) return column;
    const hint = /[*:^|]| - /.test(name)
      ? " A formula only adds columns; for an interaction, make a column of it."
      : "";
    const known = this.names.filter((other) => other !== "" && other !== "0");
    return failAt(this.argument, `it has no column ${shown(name)}; it has ${someOf(known, 12)}.${hint}`);
  }

  /** These columns with only these rows, in this order. A range is read in one pass for all of them. */
  extract(columns: readonly number[], rows: Int32Array): Column[] {
    const { raw } = this;
    if (isColumnStore(raw)) return columns.map((column) => pickRows(raw.columns[column], rows));
    const builders = columns.map(() => new ColumnBuilder(rows.length));
    for (let at = 0; at < rows.length; at++) {
      const cells = raw[rows[at]];
      for (let i = 0; i < columns.length; i++) builders[i].set(at, cells[columns[i]]);
    }
    return builders.map((builder) => builder.finish(rows.length));
  }

  private isAll(row: number, test: (cell: Cell) => boolean): boolean {
    for (let column = 0; column < this.width; column++) if (!test(this.cell(row, column))) return false;
    return true;
  }

  /** A quick test that nearly every row of a range passes: it starts with a letter, a digit, or a number other than 0. */
  private isPlainlyFilled(row: number): boolean {
    const first = Array.isArray(this.raw) ? this.raw[row][0] : undefined;
    return typeof first === "string"
      ? first.charCodeAt(0) > 32 && first.charCodeAt(0) < 127
      : typeof first === "number" && first !== 0;
  }

  isEmptyRow(row: number): boolean {
    return this.isAll(row, isBlank);
  }

  /** A last row that is labelled as a total where no level has that name, or that sums the response with no label. */
  private isTotal(rows: Int32Array, response: number): boolean {
    const [last, above] = [rows[rows.length - 1], rows.subarray(0, -1)];
    const cells = this.row(last);
    const label = cells.findIndex(isTotalLabel);
    if (label >= 0) return !above.some((row) => isTotalLabel(this.cell(row, label)));
    const value = (cell: Cell): number =>
      typeof cell === "number" ? cell : readingsOf(cell)["."] || readingsOf(cell)[","] || 0;
    const claimed = response < 0 ? 0 : value(cells[response]);
    // Few rows pass this first test, so most tables are not summed.
    if (above.length < 10 || claimed < 4) return false;
    let [total, most] = [0, 0];
    for (let i = 0; i < above.length && total <= 1.01 * claimed; i++) {
      const next = value(this.cell(above[i], response));
      [total, most] = [total + next, Math.max(most, next)];
    }
    return Math.abs(total - claimed) <= 1e-9 * claimed && (claimed > 3 * most || cells.some(isBlank));
  }

  /** Whether rows of nothing but zeros are empty. They are if some column holds text, or cannot hold a 0. */
  private areZerosEmpty(rows: Int32Array, zeroRows: number[], neverZero: readonly number[]): boolean {
    const sample = Array.from(rows.subarray(0, 20), (row) => this.row(row));
    if (sequence(0, this.width - 1).some((column) => sample.every((cells) => isHeading(cells[column])))) return true;
    const lacksZero = (column: number): boolean => !rows.some((row) => this.cell(row, column) === 0);
    if (neverZero.some(lacksZero)) return true;
    const closing = zeroRows.filter((row) => row > rows[rows.length - 1]);
    const named = [...this.names.keys()].filter((column) => isHeading(this.names[column]));
    if (closing.length === zeroRows.length && named.length > 1 && named.some(lacksZero)) {
      const problem =
        "they hold only zeros, which may be how Excel passed empty cells. Select the data alone, or add a text column.";
      failAt(
        this.argument,
        problem,
        `rows ${closing[0] + this.firstRow} to ${closing[closing.length - 1] + this.firstRow}`,
      );
    }
    return false;
  }

  /**
   * The indices of the rows of data.
   * @param response The column that a total would sum, or -1.
   * @param neverZero Columns in which a 0 would be out of place, such as a cost or a year.
   */
  dataRows(response = -1, neverZero: readonly number[] = []): Int32Array {
    let rows = new Int32Array(this.height);
    const zeroRows: number[] = [];
    const hasNoValue = this.zerosMayBeBlank ? isVoid : isBlank;
    let count = 0;
    for (let row = this.header + 1; row < this.height; row++) {
      if (this.isPlainlyFilled(row) || !this.isAll(row, hasNoValue)) rows[count++] = row;
      else if (!this.isEmptyRow(row)) zeroRows.push(row);
    }
    const isFootnote = (row: number): boolean =>
      this.row(row).filter((cell) => !hasNoValue(cell)).length === 1 && this.row(row).some(isHeading);
    let notes = 0;
    while (this.width > 1 && notes < count - 1 && isFootnote(rows[count - 1 - notes])) notes++;
    // Only text that is set off by an empty row is a footnote.
    if (notes && rows[count - notes] > rows[count - notes - 1] + 1) count -= notes;
    if (count > 1 && this.isTotal(rows.subarray(0, count), response)) count--;
    if (zeroRows.length && (!count || !this.areZerosEmpty(rows.subarray(0, count), zeroRows, neverZero))) {
      rows.set(zeroRows, count);
      rows = rows.subarray(0, (count += zeroRows.length)).sort();
    }
    return count ? rows.subarray(0, count) : failAt(this.argument, "it has no rows under its header.");
  }
}
