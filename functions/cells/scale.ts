/** Scale tables: Level, Premium, Entry, then the next level after 0, 1, 2, ... claims. */
import { shown } from "../../src/errors.js";
import { nameKey } from "../../src/names.js";
import type { Scale } from "../../src/scales/scale.js";
import type { Argument, Position } from "./argument.js";
import { findLabel } from "./block.js";
import { isBlank, isVoid, type Table } from "./cell.js";
import { claimsLabel } from "./counts.js";
import { Levels, levelTable, rowsUnder } from "./levels.js";
import { POSITIVE } from "./rules.js";

/** The column of the rules for each number of claims. */
function claimsColumns(argument: Argument, top: number, rows: number[]): number[] {
  const header = argument.cells[top];
  const columns: number[] = [];
  let [zeros, open] = [-1, Infinity];
  header.forEach((cell, column) => {
    const label = claimsLabel(cell);
    if (!label) {
      if (/^\W*\d/.test(String(cell)))
        argument.fail(`${shown(cell)} is not a number of claims, such as 2 or 3+.`, [top, column]);
    } else if (cell === 0 && rows.every((row) => isVoid(argument.at([row, column])))) {
      // A column of zeros is an empty one, unless it is the only candidate for 0 claims.
      if (zeros < 0 || !columns.length) zeros = column;
    } else {
      if (label.claims >= header.length)
        argument.fail(`some columns before ${shown(cell)} claims are missing.`, [top, column]);
      if (label.claims in columns) argument.fail(`the column for ${label.claims} claims stands twice.`, [top, column]);
      columns[label.claims] = column;
      if (label.open) open = Math.min(open, label.claims);
    }
  });
  if (zeros >= 0) columns[0] ??= zeros;
  const missing = columns.length ? columns.findIndex((column) => column === undefined) : 0;
  if (missing >= 0) argument.fail(`it has no column headed ${missing}, for the level after ${missing} claims.`);
  if (open < columns.length - 1) argument.fail("only the last claims column can be open.", [top, columns[open]]);
  return columns;
}

function readEntry(argument: Argument, positions: Position[]): number | undefined {
  const marked = [...positions.keys()].filter((i) => {
    const cell = argument.at(positions[i]);
    return !isVoid(cell) && !["false", "no", "0", "-"].includes(nameKey(cell));
  });
  if (marked.length > 1) argument.fail("a second level is marked as the entry.", positions[marked[1]]);
  return marked[0];
}

export function readScale(argument: Argument): Scale {
  const corner =
    findLabel(argument, "Level") ?? argument.fail('it needs a header row: "Level", then 0, 1, 2, ... claims.');
  const [top, left] = corner;
  const rows = rowsUnder(argument, corner);
  const header = argument.cells[top].map(nameKey);
  const down = (column: number): Position[] => (column < 0 ? [] : rows.map((row) => [row, column]));
  const columns = claimsColumns(argument, top, rows);
  // A level 0 that only leads to itself looks like an empty row of zeros. It is meant if a rule leads to it.
  const zeroRow = argument.cells.findIndex((cells, row) => row > top && cells.every(isVoid) && !isBlank(cells[left]));
  const hasZero = (column: number): boolean => rows.some((row) => argument.at([row, column]) === 0);
  if (zeroRow >= 0 && !hasZero(left) && columns.some(hasZero) && argument.cells[zeroRow].some(isBlank)) {
    rows.push(zeroRow);
    rows.sort((a, b) => a - b);
  }
  const levels = Levels.read(argument, down(left));
  const premiums = down(header.findIndex((name) => /^premiums?\b/.test(name)));
  const priced = premiums.some((position) => !isVoid(argument.at(position)));
  return {
    levels: levels.names,
    next: rows.map((row) => columns.map((column) => levels.indexAt(argument, [row, column]))),
    premiums: priced ? premiums.map((position) => argument.numberAt(position, POSITIVE, "Premium")) : undefined,
    entry: readEntry(argument, down(header.indexOf("entry"))),
  };
}

export function scaleTable({ levels, next, premiums, entry }: Scale): Table {
  const claims = next[0].map((_, k) => (k === next[0].length - 1 ? `${k}+` : k));
  return levelTable(["Level", "Premium", "Entry", ...claims], levels, (i) => [
    premiums?.[i] ?? "",
    i === entry ? "x" : "",
    ...next[i].map((level) => levels[level]),
  ]);
}
