/** Finds the table in a range or a file: its header, and its rows without titles, empty rows, a total and footnotes. */
import { failAt, shown, someOf } from "../../../src/errors.js";
import { ensureWithin } from "../../../src/limits.js";
import { nameKey, tidy } from "../../../src/names.js";
import { sequence } from "../../../src/numerics/vectors.js";
import { cellsOf, isHeading, type RawRows } from "../argument.js";
import { BadCell, isBlank, isTotalLabel, isVoid, toCell, type Cell } from "../cell.js";
import { readingsOf, type DecimalMark } from "../number-text.js";
import { cellOf, ColumnBuilder, isColumnStore, pickRows, type Column, type ColumnStore } from "./column-store.js";

const HEADER_SEARCH_ROWS = 200;

/** Columns of this height, whose cells from `from` on are those of the rows `rowAt` names. */
function readColumns(
  raw: RawRows,
  columns: readonly number[],
  from: number,
  height: number,
  rowAt: (at: number) => number,
): Column[] {
  const builders = columns.map(() => new ColumnBuilder(height));
  for (let at = from; at < height; at++) {
    const cells = cellsOf(raw[rowAt(at)]);
    for (let i = 0; i < columns.length; i++) builders[i].set(at, cells[columns[i]]);
  }
  return builders.map((builder) => builder.finish(height));
}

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
  private readonly preloaded = new Map<number, Column>();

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
      : Math.max(...Array.from(raw.slice(0, HEADER_SEARCH_ROWS), (row) => cellsOf(row).length));
    this.firstRow = store?.firstRow ?? 1;
    this.mark = store?.mark;
    this.zerosMayBeBlank = !store;
    this.header = this.findHeader(new Set(wanted.map(nameKey)));
    this.names = this.row(this.header).map((cell) => tidy(String(cell)));
  }

  /** An error cell reads as text here; it is reported where a used column holds it. */
  private cell(row: number, column: number): Cell {
    const { raw } = this;
    const cell = isColumnStore(raw) ? cellOf(raw.columns[column], row) : toCell(cellsOf(raw[row])[column]);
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

  /**
   * Reads these columns of a range ahead, under the header. Walking the caller's rows is most of the time of a fit, so
   * this one pass also serves `dataRows`.
   */
  preload(columns: readonly number[]): void {
    if (isColumnStore(this.raw)) return;
    const read = readColumns(this.raw, columns, this.header + 1, this.height, (row) => row);
    columns.forEach((column, i) => this.preloaded.set(column, read[i]));
  }

  /** These columns with only these rows, in this order. */
  extract(columns: readonly number[], rows: Int32Array): Column[] {
    const { raw, preloaded } = this;
    if (isColumnStore(raw)) return columns.map((column) => pickRows(raw.columns[column], rows));
    return columns.every((column) => preloaded.has(column))
      ? columns.map((column) => pickRows(preloaded.get(column) as Column, rows))
      : readColumns(raw, columns, 0, rows.length, (at) => rows[at]);
  }

  private isAll(row: number, test: (cell: Cell) => boolean): boolean {
    for (let column = 0; column < this.width; column++) if (!test(this.cell(row, column))) return false;
    return true;
  }

  /** A quick test that nearly every row under the header passes: a column read ahead holds a number other than 0. */
  private plainlyFilled(): (row: number) => boolean {
    const numbers = [...this.preloaded.values()].map((column) => column.numbers).filter(({ length }) => length);
    return (row) => {
      for (let i = 0; i < numbers.length; i++) if (numbers[i][row] !== 0) return true;
      return false;
    };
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
    const isPlainlyFilled = this.plainlyFilled();
    let count = 0;
    for (let row = this.header + 1; row < this.height; row++) {
      if (isPlainlyFilled(row) || !this.isAll(row, hasNoValue)) rows[count++] = row;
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
