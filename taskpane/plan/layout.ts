/** Lays an evaluated plan out on a sheet: its title, its labelled inputs with the charts beside them, then its sections. */
import type { Cell, Table } from "../../functions/cells/cell.js";
import { describeOrigin, type Dataset } from "../data/dataset.js";
import { VERSION } from "../version.js";
import { hull } from "../workbook/address.js";
import type { Box, Corner, FormulaCell, SheetChart, Style } from "../workbook/workbook.js";
import type { Outcome } from "./evaluate.js";
import { formatRuns, headerRow, sliceRows } from "./formats.js";
import { formulaText } from "./formula-text.js";
import { nodesOf, section, shapeOf, type Node, type Part, type Section, type Slice } from "./plan.js";

/** Excel on the web is believed to let a formula refer to no more cells than this. */
export const MOST_LIVE_CELLS = 10_000;

const CHART = { rows: 15, columns: 7 };
const WIDTH = { gap: 3, least: 12, most: 32 };
const MOST_MEASURED_ROWS = 200;
const STYLES = {
  title: { bold: true, size: 14 },
  remark: { colour: "#616161" },
  heading: { bold: true, colour: "#0f548c" },
  header: { bold: true, fill: "#e8eef4", align: "right" },
  labels: { align: "left" },
  input: { colour: "#0000c0", fill: "#fff8dc" },
} satisfies Record<string, Style>;

export interface Block {
  at: Corner;
  cells: (Cell | FormulaCell)[][];
  /** What it is, where it is a result. */
  title?: string;
}

export interface Layout {
  isLive: boolean;
  blocks: Block[];
  styles: { box: Box; style: Style }[];
  /** Column widths, for a sheet of its own. */
  widths: { box: Box; style: Style }[];
  charts: SheetChart[];
  /** The cells that it fills, spills included, and the box around them. */
  filled: Box[];
  extent: Box;
  /** The cell that says whether values were written to the end. */
  status?: Corner;
  focus: Corner;
}

export function datasetsOf({ sections }: Outcome): Dataset[] {
  return nodesOf(sections).flatMap((node) => (node.kind === "data" ? [node.dataset] : []));
}

/** Whether the plan's data is small enough to pass through formulas. */
export function isLive(outcome: Outcome): boolean {
  const sizes = datasetsOf(outcome).map(({ origin }) =>
    "file" in origin ? Infinity : origin.range.rows * origin.range.columns,
  );
  return sizes.reduce((total, size) => total + size, 0) <= MOST_LIVE_CELLS;
}

/** What an auditor needs to tie values to their data. */
function provenance(outcome: Outcome): Table {
  return [
    ["Status", "Incomplete"],
    ...datasetsOf(outcome).flatMap(({ origin, summary }) => [
      ["Source", describeOrigin(origin)],
      ["Rows read", summary.rows],
      ["Checksum", summary.checksum],
    ]),
    ["Version", `bonus-malus ${VERSION}`],
  ];
}

class Sheet {
  readonly blocks: Block[] = [];
  readonly styles: Layout["styles"] = [];
  readonly filled: Box[] = [];
  readonly places = new Map<Node, Box>();
  /** The characters that each filled column needs. */
  readonly widths = new Map<number, number>();
  private readonly formulas: [Block, Node][] = [];

  constructor(
    readonly origin: Corner,
    readonly live: boolean,
  ) {}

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

  /** Widens columns for their labels. Longer text, such as a note, runs on into the next cells. */
  makeRoom(column: number, cells: Table): void {
    for (const row of cells) {
      row.forEach((cell, c) => {
        const length = typeof cell === "string" && (c === 0 || cell.length < WIDTH.most) ? cell.length + 2 : 0;
        this.widths.set(column + c, Math.max(this.widths.get(column + c) ?? WIDTH.least, Math.min(WIDTH.most, length)));
      });
    }
  }

  putPart(
    top: number,
    column: number,
    part: Part,
    cells: Table,
    { title, spareRows = 0, spareColumns = 0 }: Section,
  ): Box {
    if (part.headings) this.put(top, column, [part.headings], STYLES.header);
    this.makeRoom(column, [part.headings ?? [], ...cells.slice(0, MOST_MEASURED_ROWS)]);
    const row = top + (part.headings ? 1 : 0);
    const isInput = part.node.kind === "typed";
    const box = this.put(row, column, cells, isInput && this.live ? STYLES.input : undefined, title);
    this.places.set(part.node, box);
    if (this.live && !isInput) this.formulas.push([this.blocks[this.blocks.length - 1], part.node]);
    const header = headerRow(part, cells);
    if (header >= 0) {
      this.style(this.box(row + header, column, 1, box.columns), STYLES.header);
      // Text stands to the left, so its header does too.
      cells[header + 1]?.forEach((cell, c) => {
        if (c > 0 && cell && typeof cell === "string") this.style(this.box(row + header, column + c), STYLES.labels);
      });
    }
    if (shapeOf(part) !== "bare") {
      this.style(this.box(row, column, box.rows + spareRows), STYLES.labels);
    }
    const runs = formatRuns(part, cells);
    // Formats reach into the room left for growth, so that a result which grows there still reads well.
    for (const [i, run] of runs.entries()) {
      const rows = run.to - run.from + (run.to === cells.length ? spareRows : 0);
      const columns = 1 + (i === runs.length - 1 ? spareColumns : 0);
      this.style(this.box(row + run.from, column + run.column, rows, columns), { numberFormat: run.format });
    }
    return box;
  }

  /** Formulas may refer to any section, so they are written once all have their places. */
  writeFormulas(): void {
    for (const [block, node] of this.formulas)
      block.cells = [[{ formula: formulaText(node, this.places, this.origin.sheet) }]];
  }
}

/** Typed tables that no section shows become sections of their own, ahead of the results. */
function allSections({ sections }: Outcome): Section[] {
  const shown = new Set(sections.flatMap(({ parts }) => parts.map(({ node }) => node)));
  const inputs = nodesOf(sections).flatMap((node) =>
    node.kind === "typed" && !shown.has(node) ? [section(node.title, node)] : [],
  );
  return [...inputs, ...sections];
}

function placeCharts(sheet: Sheet, outcome: Outcome, top: number): SheetChart[] {
  const boxOf = (slice: Slice): Box => {
    const { sheet: name, row, column } = sheet.places.get(slice.node) as Box;
    const { from, count } = sliceRows(slice, outcome.sections, outcome.lookup);
    return { sheet: name, row: row + from, column: column + slice.column, rows: count, columns: 1 };
  };
  const isPositive = ({ node, column }: Slice): boolean =>
    outcome.lookup(node)?.every((row) => row[column] !== 0) ?? false;
  return outcome.charts.map(({ x, series, logarithmic = false, ...titles }, i) => ({
    ...titles,
    logarithmic: logarithmic && series.every(isPositive),
    x: boxOf(x),
    series: series.map((slice) => ({ name: slice.name, values: boxOf(slice) })),
    place: sheet.box(top, 4 + i * CHART.columns, CHART.rows, CHART.columns),
  }));
}

export function layOut(outcome: Outcome, origin: Corner, withCharts: boolean): Layout {
  const { plan, lookup } = outcome;
  const sheet = new Sheet(origin, isLive(outcome));
  sheet.put(0, 0, [[plan.name]], STYLES.title);
  const howTo = sheet.live
    ? "The shaded cells are inputs: edit one and the results follow."
    : "Values, not formulas: refresh them from the pane's saved runs.";
  sheet.put(1, 0, [[[plan.remark, howTo].filter(Boolean).join(" ")]], STYLES.remark);

  const top = 3;
  const stamp = sheet.live ? [] : provenance(outcome);
  const inputs = nodesOf(outcome.sections).filter((node) => node.kind === "input");
  const labelled = [...stamp, ...inputs.map(({ label, value }) => [label, value])];
  if (labelled.length) sheet.put(top, 0, labelled);
  sheet.makeRoom(0, labelled);
  inputs.forEach((node, i) => sheet.places.set(node, sheet.box(top + stamp.length + i, 1)));
  if (sheet.live) sheet.style(sheet.box(top, 1, inputs.length), STYLES.input);
  else sheet.style(sheet.box(top, 1, labelled.length), STYLES.labels);

  const band = Math.max(labelled.length, withCharts && plan.charts ? CHART.rows : 0);
  let [row, column] = [top + band + (band ? 1 : 0), 0];
  for (const next of allSections(outcome)) {
    sheet.put(row, column, [[next.title]], STYLES.heading);
    let [right, bottom] = [column, row];
    for (const part of next.parts) {
      const box = sheet.putPart(row + 1, right, part, lookup(part.node) as Table, next);
      [right, bottom] = [right + box.columns, Math.max(bottom, box.row - origin.row + box.rows)];
    }
    if (plan.across) {
      const gap = Math.max(right, column + 2) + (next.spareColumns ?? 0);
      sheet.widths.set(gap, WIDTH.gap);
      column = gap + 1;
    } else row = bottom + 1 + (next.spareRows ?? 0);
  }
  sheet.writeFormulas();

  const charts = withCharts ? placeCharts(sheet, outcome, top) : [];
  const extent = hull([...sheet.filled, ...charts.map(({ place }) => place)]);
  return {
    isLive: sheet.live,
    blocks: sheet.blocks,
    styles: sheet.styles,
    widths: [
      { box: sheet.box(0, 0, 1, extent.columns), style: { width: WIDTH.least } },
      ...[...sheet.widths].flatMap(([at, width]) =>
        width === WIDTH.least ? [] : [{ box: sheet.box(0, at), style: { width } }],
      ),
    ],
    charts,
    filled: sheet.filled,
    extent,
    status: sheet.live ? undefined : sheet.box(top, 1),
    focus: (plan.focus && sheet.places.get(plan.focus)) ?? origin,
  };
}
