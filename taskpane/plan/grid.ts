/** The cells, styles and column widths of one sheet, as they are laid out. Rows and columns count from its origin. */
import type { Cell, Table } from "../../functions/cells/cell.js";
import type { Box, Corner, FormulaCell, Style } from "../workbook/workbook.js";
import { formatNumber, formatRuns, headerRow } from "./formats.js";
import { shapeOf, type Part, type Section } from "./plan.js";

/** In characters. */
export const WIDTH = { gap: 3, least: 11, most: 48 };
const MOST_MEASURED_ROWS = 200;

export const STYLES = {
  title: { bold: true, size: 14 },
  remark: { colour: "#616161" },
  warning: { bold: true, colour: "#b10e1c" },
  heading: { bold: true, colour: "#0f548c" },
  header: { bold: true, fill: "#e8eef4", align: "right" },
  labels: { align: "left" },
  values: { align: "right" },
  words: { align: "left", indent: 1 },
  prose: { align: "left", indent: 1, wrap: true },
  input: { colour: "#0000c0", fill: "#fff8dc" },
} satisfies Record<string, Style>;

export interface Block {
  at: Corner;
  cells: (Cell | FormulaCell)[][];
  /** What it is, where it is a result. */
  title?: string;
}

export const isFormula = ({ cells }: Block): boolean => typeof cells[0][0] === "object";

/** The characters of column width that a text needs, in bold too. */
const widthFor = (text: string): number => Math.ceil(1.08 * text.length) + 3;

/** The text as lines of at most so many characters, broken between words. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    if (lines.length && lines[lines.length - 1].length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

export class Grid {
  readonly blocks: Block[] = [];
  readonly styles: { box: Box; style: Style }[] = [];
  readonly filled: Box[] = [];
  /** The characters that a column needs, where that is not the least. */
  readonly widths = new Map<number, number>();

  constructor(readonly origin: Corner) {}

  box(row: number, column: number, rows = 1, columns = 1): Box {
    return { sheet: this.origin.sheet, row: this.origin.row + row, column: this.origin.column + column, rows, columns };
  }

  style(box: Box, style: Style): void {
    if (box.rows > 0 && box.columns > 0) this.styles.push({ box, style });
  }

  put(row: number, column: number, cells: Table, style?: Style, title?: string): Box {
    const box = this.box(row, column, cells.length, cells[0].length);
    this.blocks.push({ at: box, cells, title });
    this.filled.push(box);
    if (style) this.style(box, style);
    return box;
  }

  widthOf(column: number): number {
    return this.widths.get(column) ?? WIDTH.least;
  }

  widen(column: number, characters: number): void {
    if (characters > this.widthOf(column)) this.widths.set(column, characters);
  }

  /** Widens columns for the text of these cells. Longer text, such as a note, wraps within its cell. */
  makeRoom(top: number, column: number, cells: Table): void {
    cells.slice(0, MOST_MEASURED_ROWS).forEach((row, r) =>
      row.forEach((cell, c) => {
        if (typeof cell !== "string") return;
        this.widen(column + c, Math.min(WIDTH.most, widthFor(cell)));
        if (widthFor(cell) > WIDTH.most) this.style(this.box(top + r, column + c), STYLES.prose);
      }),
    );
  }

  /** Puts a part's headings, then its cells with their formats. Returns the box of the cells, which are the last block. */
  putPart(top: number, column: number, part: Part, cells: Table, section: Section, style?: Style): Box {
    const { title, spareRows = 0, spareColumns = 0 } = section;
    if (part.headings) this.put(top, column, [part.headings], STYLES.header);
    const row = top + (part.headings ? 1 : 0);
    const box = this.put(row, column, cells, style, title);
    const header = headerRow(part, cells);
    this.style(this.box(row, column, box.rows + spareRows, box.columns + spareColumns), STYLES.values);
    if (header >= 0) {
      this.style(this.box(row + header, column, 1, box.columns), STYLES.header);
      // A column of words stands to the left, and so does its header.
      const body = cells.slice(header + 1, header + MOST_MEASURED_ROWS);
      for (let c = 1; c < box.columns; c++) {
        if (body.every((line) => typeof line[c] === "string") && body.some((line) => String(line[c]).length > 3))
          this.style(this.box(row + header, column + c, box.rows - header + spareRows), STYLES.words);
      }
    }
    this.makeRoom(top, column, [...(part.headings ? [part.headings] : []), ...cells.slice(0, MOST_MEASURED_ROWS)]);
    if (shapeOf(part) !== "bare") this.style(this.box(top, column, row - top + box.rows + spareRows), STYLES.labels);
    const runs = formatRuns(part, cells);
    // Formats reach into the room left for growth, so that a result which grows there still reads well.
    for (const [i, run] of runs.entries()) {
      const rows = run.to - run.from + (run.to === cells.length ? spareRows : 0);
      const columns = 1 + (i === runs.length - 1 ? spareColumns : 0);
      this.style(this.box(row + run.from, column + run.column, rows, columns), { numberFormat: run.format });
      for (const line of cells.slice(run.from, Math.min(run.to, run.from + MOST_MEASURED_ROWS))) {
        const cell = line[run.column];
        if (typeof cell === "number") this.widen(column + run.column, widthFor(formatNumber(cell, run.format)));
      }
    }
    return box;
  }
}
