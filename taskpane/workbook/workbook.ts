/** All that the pane asks of a workbook. Excel and the playground each provide it. */
import type { Cell } from "../../functions/cells/cell.js";
import { BmsError } from "../../src/errors.js";

/** A cell. Rows and columns count from 0. */
export interface Corner {
  sheet: string;
  row: number;
  column: number;
}

export interface Box extends Corner {
  rows: number;
  columns: number;
}

/** Cells that a run filled. `part` is its plan's name for their sheet, whatever the sheet is called. */
export interface Filled extends Box {
  part?: string;
}

/** Hidden names, which follow their cells. */
export interface Anchors {
  add(boxes: Map<string, Box>): Promise<void>;
  /** Undefined for a name that is gone, or whose cells are. */
  find(names: string[]): Promise<(Box | undefined)[]>;
  remove(isUnwanted: (name: string) => boolean): Promise<void>;
}

/** What stands in and around a box. */
export interface Survey {
  /** The part of the box that holds values. */
  used?: Box;
  /** The filled block, the spill and the table that its first cell belongs to. */
  region: Box;
  spill?: Box;
  /** With its header row and its totals row, where it shows them. */
  table?: Box & { name: string; hasHeaders: boolean; hasTotals: boolean };
  isProtected: boolean;
}

/** Text is always text. Only this is ever written as a formula. */
export interface FormulaCell {
  formula: string;
}

export interface Style {
  bold?: boolean;
  size?: number;
  colour?: string;
  fill?: string;
  align?: "left" | "right";
  indent?: number;
  wrap?: boolean;
  numberFormat?: string;
  /** The words that its dropdown offers, where the sheet can show one. */
  options?: string[];
  /** The width of the box's columns, in characters. */
  width?: number;
}

export interface SheetChart {
  kind: "column" | "line" | "interval" | "factor";
  title: string;
  xTitle: string;
  yTitle: string;
  logarithmic: boolean;
  x: Box;
  /**
   * For an interval chart: the estimates, the lower ends, the upper ends, then any lines to hold against them. A factor
   * chart has the same, and last the exposure, as bars on an axis of their own.
   */
  series: { name: string; values: Box }[];
  place: Box;
}

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#555555"];
export const colourOf = (i: number): string => COLOURS[i % COLOURS.length];
export const BAR_COLOUR = "#d9dee3";

/** The host refused a request for its size. A smaller one may pass. */
export class TooLarge extends BmsError {
  constructor() {
    super("Excel refused the request as too large.");
  }
}

/** Every method fails with a BmsError that a user can act on. */
export interface Workbook {
  sheetNames(): Promise<string[]>;
  selection(): Promise<Box>;
  table(name: string): Promise<Box | undefined>;
  /** The range that a name of the whole workbook stands for. */
  named(name: string): Promise<Box | undefined>;
  /** Missing where names cannot be hidden. */
  anchors?: Anchors;
  /** Whether its dates count from 1904. Missing where they never do. */
  counts1904?(): Promise<boolean>;
  survey(box: Box): Promise<Survey>;
  /** Whether a filter or the user has hidden any of its rows. */
  hasHiddenRows?(box: Box): Promise<boolean>;
  /** Whether formulas wait to be told to calculate again. */
  isManual?(): Promise<boolean>;
  /** Makes all that `work` changes one step of Undo, where the host can. */
  asOneStep?<T>(work: () => Promise<T>): Promise<T>;
  /** One request. A blank is empty text, and an error is `{ type: "Error", basicValue }`. */
  read(box: Box): Promise<unknown[][]>;
  addSheet(name: string): Promise<void>;
  clear(boxes: Box[]): Promise<void>;
  /** One request. */
  write(blocks: { at: Corner; cells: (Cell | FormulaCell)[][] }[]): Promise<void>;
  format(styles: { box: Box; style: Style }[]): Promise<void>;
  /** Replaces the charts that were drawn under this name. Missing where the sheet cannot show charts. */
  drawCharts?(sheet: string, name: string, charts: SheetChart[]): Promise<void>;
  /** Keeps the rows down to this cell's in view. */
  freeze(through: Corner): Promise<void>;
  show(at: Corner): Promise<void>;
  /** Text that is saved with the workbook. */
  settings(): Promise<Record<string, string>>;
  saveSetting(key: string, value: string | undefined): Promise<void>;
}
