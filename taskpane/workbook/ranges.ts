/** The range that a user means by a selection, an address or the name of a table. */
import { fail, shown } from "../../src/errors.js";
import { cellBox, describeBox, localAddress, parseAddress, reference } from "./address.js";
import type { Box, Workbook } from "./workbook.js";

export interface UserRange extends Box {
  /** It is a whole spill or a whole table, which formulas should follow as it grows. */
  isSpill?: boolean;
  table?: string;
  /** Nothing stood right below it, so rows that are added there later belong to it. */
  isOpen?: boolean;
}

async function named(workbook: Workbook, text: string): Promise<Box> {
  const box = parseAddress(text, (await workbook.selection()).sheet) ?? (await workbook.table(text.trim()));
  if (!box) fail(`${shown(text)} is neither an address, such as Sheet1!A1:C9, nor the name of a table.`);
  const sheet = (await workbook.sheetNames()).find((name) => name.toLowerCase() === box.sheet.toLowerCase());
  return sheet === undefined ? fail(`There is no sheet ${shown(box.sheet)}.`) : { ...box, sheet };
}

/** One cell stands for the spill, the table or the block around it. More are narrowed to those that hold values. */
export async function locate(workbook: Workbook, text = ""): Promise<UserRange> {
  const picked = text.trim() ? await named(workbook, text) : await workbook.selection();
  const isCell = picked.rows * picked.columns === 1;
  const { used, region, spill, table } = await workbook.survey(picked);
  const covers = (box: Box): boolean =>
    isCell || [picked, used].some((own) => own && localAddress(own) === localAddress(box));
  if (spill && covers(spill)) return { ...spill, isSpill: true };
  if (table && covers(table)) return { ...cellBox(table), rows: table.rows, columns: table.columns, table: table.name };
  const box = isCell && region.rows * region.columns > 1 ? region : used;
  if (!box) fail(`${describeBox(picked)} is empty. Select the cells first, or one cell inside them.`);
  const last = await workbook.survey(cellBox({ ...box, row: box.row + box.rows - 1 }));
  return { ...box, isOpen: last.region.row + last.region.rows <= box.row + box.rows };
}

/** The same range as it stands today. */
export async function relocate(workbook: Workbook, range: UserRange): Promise<UserRange> {
  if (range.table) return locate(workbook, range.table);
  if (!(await workbook.sheetNames()).includes(range.sheet))
    fail(`The sheet ${shown(range.sheet)} is gone, or has another name.`);
  if (range.isSpill) return { ...range, ...((await workbook.survey(cellBox(range))).spill ?? cellBox(range)) };
  if (!range.isOpen) return range;
  const { region } = await workbook.survey(cellBox({ ...range, row: range.row + range.rows - 1 }));
  return { ...range, rows: Math.max(range.rows, region.row + region.rows - range.row) };
}

export function describeRange(range: UserRange): string {
  return range.table ?? describeBox(range);
}

export function rangeReference(range: UserRange, home: string): string {
  if (range.table) return `${range.table}[#All]`;
  return range.isSpill ? `${reference(cellBox(range), home)}#` : reference(range, home);
}
