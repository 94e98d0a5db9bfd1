/**
 * Lays an evaluated plan out on its sheets. Each has its title and its answer in words, then columns: the inputs of a
 * live sheet, the first result, the charts, the other results, and the sources and settings of a sheet of values.
 */
import type { Table } from "../../functions/cells/cell.js";
import type { ColumnStore } from "../../functions/cells/data/column-store.js";
import { someOf } from "../../src/errors.js";
import { describeOrigin, type Dataset } from "../data/dataset.js";
import { VERSION } from "../version.js";
import { hull } from "../workbook/address.js";
import type { UserRange } from "../workbook/ranges.js";
import type { Box, Corner, SheetChart, Style } from "../workbook/workbook.js";
import type { Outcome, SheetOutcome } from "./evaluate.js";
import { headerRow, sliceRows } from "./formats.js";
import { formulaText } from "./formula-text.js";
import { Grid, STYLES, WIDTH, wrapped, type Block } from "./grid.js";
import { nodesOf, section, type Chart, type Node, type Section, type Sheet, type Slice } from "./plan.js";

/** Excel on the web is believed to let a formula refer to no more cells than this. */
export const MOST_LIVE_CELLS = 10_000;

const MOST_LISTED_ROWS = 50;

/** A chart's height in rows, and its width in characters. */
const CHART = { rows: 15, width: 56 };
/** The characters in a line of prose. */
const LINE = 140;

export interface Layout {
  /** Whether every sheet holds formulas. */
  isLive: boolean;
  blocks: Block[];
  styles: { box: Box; style: Style }[];
  /** Column widths, for sheets of their own. */
  widths: { box: Box; style: Style }[];
  /** The header rows to keep in view, likewise. */
  frozen: Corner[];
  charts: SheetChart[];
  /** The cells that it fills, spills included, and the box around them on each sheet. */
  filled: Box[];
  extents: Box[];
  /** Where each node that has cells of its own stands. */
  places: ReadonlyMap<Node, UserRange>;
  /** The cells that say whether values were written to the end. */
  statuses: Corner[];
  focus: Corner;
}

export function datasetsOf({ sections }: Outcome): Dataset[] {
  return [...new Set(nodesOf(sections).flatMap((node) => (node.kind === "data" ? [node.dataset] : [])))];
}

function holdsFormulas({ holds }: Sheet, outcome: Outcome): boolean {
  const sizes = datasetsOf(outcome).map(({ origin, store }) =>
    // A formula would take the whole range, with any rows that are left out.
    "range" in origin && !store.leftOut ? origin.range.rows * origin.range.columns : Infinity,
  );
  return holds ? holds === "formulas" : sizes.reduce((total, size) => total + size, 0) <= MOST_LIVE_CELLS;
}

/** Whether the whole plan is written as formulas. */
export function isLive(outcome: Outcome): boolean {
  return outcome.sheets.every(({ sheet }) => holdsFormulas(sheet, outcome));
}

function leftOutOf({ leftOut, firstRow }: ColumnStore): Table {
  if (!leftOut) return [];
  return [
    ["Rows left out", leftOut.rows.length],
    ["With no value in", leftOut.columns.join(", ")],
    [
      "Their row numbers",
      someOf(
        Array.from(leftOut.rows, (row) => row + firstRow),
        MOST_LISTED_ROWS,
      ),
    ],
  ];
}

/** What an auditor needs to tie values to their data. */
function provenance(outcome: Outcome): Table {
  return [
    ["Status", "Incomplete"],
    ...datasetsOf(outcome).flatMap(({ origin, summary, store }) => [
      ["Source", describeOrigin(origin)],
      ["Rows read", summary.rows],
      ["Checksum", summary.checksum],
      ...("file" in origin && origin.encoding ? [["Encoding", origin.encoding]] : []),
      ...leftOutOf(store),
    ]),
    ["Version", `bonus-malus ${VERSION}`],
  ];
}

const shownIn = (sections: Section[]): Set<Node> =>
  new Set(sections.flatMap(({ parts }) => parts.map(({ node }) => node)));

class SheetLayout {
  readonly grid: Grid;
  readonly formulas: [Block, Node][] = [];
  readonly charts: [Chart, Box][] = [];
  status?: Corner;
  frozen?: Corner;
  private readonly live: boolean;
  /** The row at which every column starts, and the first free row and column. */
  private top = 1;
  private row = 0;
  private left = 0;
  private right = 0;

  constructor(
    private readonly own: SheetOutcome,
    private readonly outcome: Outcome,
    origin: Corner,
    private readonly places: Map<Node, UserRange>,
    withCharts: boolean,
  ) {
    this.grid = new Grid(origin);
    this.live = holdsFormulas(own.sheet, outcome);
    this.putProse();
    const charts = withCharts ? own.charts : [];
    const end = own.sections.findIndex(({ below }, i) => i > 0 && !below);
    const lead = own.sections.slice(0, end < 0 ? undefined : end);
    // Charts must not cover the room into which the first result grows.
    const chartsFirst = this.live && lead.some(({ spareColumns }) => spareColumns);
    if (this.live) this.putInputs("Inputs", []);
    if (chartsFirst) this.putCharts(charts);
    this.putSections(lead);
    if (!chartsFirst) {
      this.startColumn();
      this.putCharts(charts);
    }
    this.putSections(own.sections.slice(lead.length));
    if (!this.live && own.sheet.role !== "cover") this.putInputs("Sources and settings", provenance(outcome));
  }

  private putProse(): void {
    const { sheet, answer } = this.own;
    const put = (text: string, style?: Style, bullet = ""): void => {
      for (const [i, line] of wrapped(text, LINE).entries())
        this.grid.put(this.top++, 0, [[(i && bullet ? "   " : bullet) + line]], style);
    };
    this.grid.put(0, 0, [[sheet.title ?? sheet.name]], STYLES.title);
    if (sheet.warning) put(sheet.warning, STYLES.warning);
    for (const sentence of answer) put(sentence, undefined, answer.length > 1 ? "• " : "");
    const howTo = this.live
      ? `The shaded cells${this.outcome.sheets.length > 1 ? " of these sheets" : ""} are inputs: edit one and the results follow.`
      : "Values, not formulas: refresh them from the pane's saved runs.";
    put([sheet.remark, howTo].filter(Boolean).join(" "), STYLES.remark);
    this.row = ++this.top;
  }

  private startColumn(): void {
    if (this.right > this.left) {
      this.grid.widths.set(this.right, WIDTH.gap);
      this.left = ++this.right;
    }
    this.row = this.top;
  }

  /** Widens the last of the columns in use until they hold so many characters together. */
  private span(characters: number): void {
    this.right = Math.max(this.right, this.left + 1);
    let others = 0;
    for (let column = this.left; column < this.right - 1; column++) others += this.grid.widthOf(column);
    this.grid.widen(this.right - 1, characters - others);
  }

  private putHeading(title: string, columns: number): void {
    this.grid.put(this.row++, this.left, [[title]], STYLES.heading);
    this.right = Math.max(this.right, this.left + columns);
  }

  /** The inputs that this sheet's results use, unless through a result that another sheet shows. */
  private putInputs(title: string, stamp: Table): void {
    const { grid, places } = this;
    const [here, anywhere] = [shownIn(this.own.sections), shownIn(this.outcome.sections)];
    const used = nodesOf(this.own.sections, (node) => anywhere.has(node) && !here.has(node));
    const inputs = used.filter((node) => node.kind === "input").filter((node) => !this.live || !places.has(node));
    const labelled = [...stamp, ...inputs.map((node) => [node.label, ...(this.outcome.lookup(node) as Table)[0]])];
    this.startColumn();
    if (labelled.length) {
      this.putHeading(title, 2);
      grid.put(this.row, this.left, labelled);
      grid.makeRoom(this.row, this.left, labelled);
      grid.style(grid.box(this.row, this.left + 1, labelled.length), this.live ? STYLES.input : STYLES.labels);
      if (this.live) inputs.forEach((node, i) => places.set(node, grid.box(this.row + i, this.left + 1)));
      else this.status = grid.box(this.row, this.left + 1);
      inputs.forEach(({ format: numberFormat }, i) => {
        if (numberFormat) grid.style(grid.box(this.row + stamp.length + i, this.left + 1), { numberFormat });
      });
      this.row += labelled.length + 1;
    }
    for (const node of used)
      if (node.kind === "typed" && !anywhere.has(node) && !places.has(node)) this.putSection(section(node.title, node));
  }

  private putSections(sections: Section[]): void {
    for (const next of sections) {
      if (!next.below) this.startColumn();
      this.putSection(next);
    }
  }

  private putSection(next: Section): void {
    const { grid, live } = this;
    const { title, parts, spareRows = 0, spareColumns = 0 } = next;
    this.putHeading(title, 1);
    let [column, bottom] = [this.left, this.row];
    for (const part of parts) {
      const cells = this.outcome.lookup(part.node) as Table;
      // No formula gathers results, so on a live sheet they are cells to edit.
      const isInput = part.node.kind === "typed" || part.node.kind === "gathered";
      const box = grid.putPart(this.row, column, part, cells, next, isInput && live ? STYLES.input : undefined);
      this.places.set(part.node, { ...box, isSpill: live && part.node.kind === "call" });
      if (live && !isInput) this.formulas.push([grid.blocks[grid.blocks.length - 1], part.node]);
      if (this.own.sheet.role === "list") this.frozen ??= { ...box, row: box.row + headerRow(part, cells) };
      [column, bottom] = [column + box.columns, Math.max(bottom, box.row - grid.origin.row + box.rows)];
    }
    this.right = Math.max(this.right, column + (live ? spareColumns : 0));
    this.span(title.length + 2);
    this.row = bottom + 1 + (live ? spareRows : 0);
  }

  /** Each under the last or, on a cover, side by side. */
  private putCharts(charts: Chart[]): void {
    for (const chart of charts) {
      if (this.own.sheet.role === "cover") this.startColumn();
      this.right = Math.max(this.right, this.left + Math.floor(CHART.width / WIDTH.least) - 1);
      this.span(CHART.width);
      this.charts.push([chart, this.grid.box(this.row, this.left, CHART.rows, this.right - this.left)]);
      this.row += CHART.rows + 1;
    }
  }
}

function sheetChart(chart: Chart, place: Box, outcome: Outcome, places: ReadonlyMap<Node, Box>): SheetChart {
  const { x, series, logarithmic = false, ...titles } = chart;
  const boxOf = (slice: Slice): Box => {
    const { sheet, row, column } = places.get(slice.node) as Box;
    const { from, count } = sliceRows(slice, outcome.sections, outcome.lookup);
    return { sheet, row: row + from, column: column + slice.column, rows: count, columns: 1 };
  };
  const isPositive = ({ node, column }: Slice): boolean =>
    outcome.lookup(node)?.every((row) => row[column] !== 0) ?? false;
  return {
    ...titles,
    logarithmic: logarithmic && series.every(isPositive),
    x: boxOf(x),
    series: series.map((slice) => ({ name: slice.name, values: boxOf(slice) })),
    place,
  };
}

/** @param origins Where each sheet of the plan starts. */
export function layOut(outcome: Outcome, origins: Corner[], withCharts: boolean): Layout {
  const places = new Map<Node, UserRange>();
  const sheets = outcome.sheets.map((own, i) => new SheetLayout(own, outcome, origins[i], places, withCharts));
  // Formulas and charts may refer to any section, so they are made once all have their places.
  for (const [block, node] of sheets.flatMap(({ formulas }) => formulas))
    block.cells = [[{ formula: formulaText(node, places, block.at.sheet) }]];
  const extents = sheets.map(({ grid, charts }) => hull([...grid.filled, ...charts.map(([, place]) => place)]));
  const focus = outcome.plan.focus && places.get(outcome.plan.focus);
  return {
    isLive: isLive(outcome),
    blocks: sheets.flatMap(({ grid }) => grid.blocks),
    styles: sheets.flatMap(({ grid }) => grid.styles),
    widths: sheets.flatMap(({ grid }, i) => [
      { box: grid.box(0, 0, 1, extents[i].columns), style: { width: WIDTH.least } },
      ...[...grid.widths].map(([column, width]) => ({ box: grid.box(0, column), style: { width } })),
    ]),
    frozen: sheets.flatMap(({ frozen }) => frozen ?? []),
    charts: sheets.flatMap(({ charts }) => charts.map(([chart, place]) => sheetChart(chart, place, outcome, places))),
    filled: sheets.flatMap(({ grid }) => grid.filled),
    extents,
    places,
    statuses: sheets.flatMap(({ status }) => status ?? []),
    // The first sheet has the answer, so that is the one to show.
    focus: focus?.sheet === origins[0].sheet ? focus : origins[0],
  };
}
