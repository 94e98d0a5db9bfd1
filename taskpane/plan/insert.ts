/** Carries a layout out on a workbook. Nothing is written until its place is known to be free, or the user has agreed. */
import { brief, fail, shown } from "../../src/errors.js";
import { messageOf } from "../engine/formulas.js";
import { Cancelled, type Control } from "../engine/pool.js";
import { cellBox, describeBox, hull, overlap, SHEET_COLUMNS, SHEET_ROWS } from "../workbook/address.js";
import { inChunks } from "../workbook/chunks.js";
import type { Box, Corner, Workbook } from "../workbook/workbook.js";
import type { Outcome } from "./evaluate.js";
import { datasetsOf, layOut, type Block, type Layout } from "./layout.js";
import { nodesOf } from "./plan.js";

export interface Insertion {
  layout: Layout;
  isNewSheet: boolean;
  /** The cells of a run that it replaces, to be cleared as well. */
  earlier: Box[];
  /** The area, if some of it is not empty. The user must agree before it is carried out. */
  occupied?: Box;
}

const MOST_NAME_LENGTH = 31;
const SMALL_BLOCK = 500;

function freeName(wanted: string, taken: string[]): string {
  const used = new Set(taken.map((name) => name.toLowerCase()));
  for (let n = 1; ; n++) {
    const suffix = n > 1 ? ` ${n}` : "";
    const name = wanted.slice(0, MOST_NAME_LENGTH - suffix.length) + suffix;
    if (!used.has(name.toLowerCase())) return name;
  }
}

/**
 * @param at Where to put it. By default, on a new sheet.
 * @param earlier The cells of a run that it replaces.
 */
export async function prepare(
  workbook: Workbook,
  outcome: Outcome,
  at?: Corner,
  earlier: Box[] = [],
): Promise<Insertion> {
  const origin = at ?? { sheet: freeName(outcome.plan.name, await workbook.sheetNames()), row: 0, column: 0 };
  const layout = layOut(outcome, origin, Boolean(workbook.drawCharts));
  const { extent } = layout;
  if (extent.row + extent.rows > SHEET_ROWS || extent.column + extent.columns > SHEET_COLUMNS) {
    fail(
      `The results need ${brief(extent.rows)} rows and ${brief(extent.columns)} columns, which do not fit on the sheet. Nothing was written.`,
    );
  }
  if (!at) return { layout, isNewSheet: true, earlier: [] };
  const sources = [
    ...nodesOf(outcome.sections).flatMap((node) => (node.kind === "picked" ? [node.picked.range] : [])),
    ...datasetsOf(outcome).flatMap(({ origin: from }) => ("range" in from ? [from.range] : [])),
  ];
  const area = hull([extent, ...earlier]);
  const covered = sources.find((source) => overlap(source, area));
  if (covered)
    fail(
      `The results would cover their own source, ${describeBox(covered)}. Choose another place. Nothing was written.`,
    );
  const { used, isProtected } = await workbook.survey(area);
  if (isProtected)
    fail(`The sheet ${shown(at.sheet)} is protected. Unprotect it, or insert on a new sheet. Nothing was written.`);
  return { layout, isNewSheet: false, earlier, occupied: used && area };
}

const sizeOf = ({ cells }: Block): { rows: number; columns: number } => ({
  rows: cells.length,
  columns: cells[0].length,
});
const isSmall = (block: Block): boolean => sizeOf(block).rows * sizeOf(block).columns <= SMALL_BLOCK;
const isFormula = ({ cells }: Block): boolean => typeof cells[0][0] === "object";

/** Reads the formulas back, to tell the user of any that the sheet would not let spill. */
async function blockedSpills(workbook: Workbook, blocks: Block[]): Promise<string[]> {
  const blocked: string[] = [];
  for (const { at } of blocks.filter(isFormula)) {
    const [[cell]] = await workbook.read(cellBox(at));
    if ((cell as { basicValue?: string } | undefined)?.basicValue === "#SPILL!") blocked.push(describeBox(cellBox(at)));
  }
  return blocked.length
    ? [
        `Merged cells, a table or other cells are in the way of the formulas in ${blocked.join(", ")}. Clear the way and they will fill in.`,
      ]
    : [];
}

/**
 * @param chartName The name of its charts, under which a later run replaces them.
 * @returns Warnings for the user.
 */
export async function carryOut(
  workbook: Workbook,
  insertion: Insertion,
  chartName: string,
  control: Control,
): Promise<string[]> {
  const { layout, isNewSheet, earlier, occupied } = insertion;
  const { sheet } = layout.extent;
  let written = "Nothing was written.";
  try {
    if (isNewSheet) await workbook.addSheet(sheet);
    if (isNewSheet) written = `The sheet ${shown(sheet)} was added, and is still empty.`;
    else if (occupied) {
      await workbook.clear([...earlier, ...layout.filled]);
      written = `Its place in ${describeBox(occupied)} was cleared, and nothing was written.`;
    }
    const values = layout.blocks.filter((block) => !isFormula(block));
    await workbook.write(values.filter(isSmall));
    const long = values.filter((block) => !isSmall(block));
    for (const [i, block] of long.entries()) {
      const { rows, columns } = sizeOf(block);
      const later = long
        .slice(i + 1)
        .map(({ title }) => ` ${shown(title)} was not written.`)
        .join("");
      const tell = (done: number): string =>
        (written = `On ${shown(sheet)}, ${shown(block.title)} has ${brief(done)} of its ${brief(rows)} rows.${later}`);
      tell(0);
      await inChunks({ rows, columns }, `Writing ${block.title}`, control, async (from, count) => {
        await workbook.write([
          { at: { ...block.at, row: block.at.row + from }, cells: block.cells.slice(from, from + count) },
        ]);
        tell(from + count);
      });
    }
    written = `On ${shown(sheet)}, the inputs were written but not the formulas.`;
    if (layout.isLive) await workbook.write(layout.blocks.filter(isFormula));
    if (layout.status) await workbook.write([{ at: layout.status, cells: [["Complete"]] }]);
    written = `On ${shown(sheet)}, all the results were written, but not all their formats and charts.`;
    await workbook.format([...(isNewSheet ? layout.widths : []), ...layout.styles]);
    await workbook.drawCharts?.(sheet, chartName, layout.charts);
    await workbook.show(layout.focus);
    return await blockedSpills(workbook, layout.blocks);
  } catch (error) {
    return fail(`${error instanceof Cancelled ? "Stopped." : messageOf(error)} ${written}`);
  }
}
