/** Reading results by label, and the assertions that the tests share. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { BMS, BmsError } from "../../functions/index.js";
import { parseExcel } from "./formula.js";

fc.configureGlobal({ seed: Number(process.env.SEED ?? 2026) });

const same = (a, b) => String(a).toLowerCase() === String(b).toLowerCase();

/** The cell in the row with this label, under this header; the second column where no header is named. */
export function at(table, label, header?) {
  const top = header === undefined ? -1 : table.findIndex((row) => row.slice(1).some((cell) => same(cell, header)));
  const column = top < 0 ? 1 : table[top].findIndex((cell, j) => j > 0 && same(cell, header));
  const row = table.slice(top + 1).find((cells) => same(cells[0], label));
  assert.ok(row && (header === undefined || top >= 0), `There is no cell at ${label}, ${header}`);
  return row[column];
}

/** A table's column under its header. */
export function column(table, header) {
  assert.ok(table[0].includes(header), `There is no column ${header}`);
  return table.slice(1).map((row) => row[table[0].indexOf(header)]);
}

export const total = (values) => values.reduce((a, b) => a + b, 0);
export const notes = (table) => table.flatMap((row) => (row[0] === "Note" ? [row[1]] : [])).join(" ");

function compare(actual, expected, allowed, place) {
  if (Array.isArray(expected)) {
    assert.equal(actual.length, expected.length, `The length differs at ${place}`);
    expected.forEach((value, i) => compare(actual[i], value, allowed, `${place}[${i}]`));
  } else if (typeof expected !== "number") assert.equal(actual, expected, `${actual} is not ${expected} at ${place}`);
  else
    assert.ok(
      typeof actual === "number" && Math.abs(actual - expected) <= allowed(expected),
      `${actual} is not near ${expected} at ${place}`,
    );
}

/** Numbers, or arrays of them to any depth, agree to an absolute tolerance. Text must be equal. */
export function near(actual, expected, tolerance: number) {
  compare(actual, expected, () => tolerance, "result");
}

export function relativelyNear(actual, expected, tolerance: number) {
  compare(actual, expected, (value) => tolerance * Math.abs(value), "result");
}

export function refuses(call: () => unknown, message: RegExp) {
  assert.throws(call, (error: Error) => {
    assert.ok(error instanceof BmsError, error.stack);
    assert.match(error.message, message);
    return true;
  });
}

/** The value of an Excel formula of BMS calls and constants. Names stand for the ranges given. */
export function calculate(formula: string, ranges = {}) {
  const value = (node) =>
    node.call ? BMS[node.call.slice(4)](...node.args.map(value)) : node.reference ? ranges[node.reference] : node.value;
  return value(parseExcel(formula));
}

/** Checks a result against what its documentation says that it gives, to the digits printed there. */
export function matchesExample(
  result,
  { row, column: header, value }: { row?: string; column?: string; value: string },
) {
  const cell = row === undefined ? [result].flat(2)[0] : at(result, row, header);
  near(cell, Number(value), 0.501 * 10 ** -(value.split(".")[1]?.length ?? 9));
}
