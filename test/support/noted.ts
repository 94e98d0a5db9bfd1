/** Parts a result from its Notes, be they rows or a last column. */
import assert from "node:assert/strict";
import { near } from "./check.js";

export function apart(result) {
  const hasColumn = result[0].at(-1) === "Note";
  const said = result.flatMap((row, i) => (row[0] === "Note" ? [row[1]] : hasColumn && i ? [row.at(-1)] : []));
  const values = result.filter((row) => row[0] !== "Note").map((row) => (hasColumn ? row.slice(0, -1) : row));
  return { values, said: said.join(" ").trim() };
}

/** The result is that of the clean form, with a Note that matches or, if none is given, with the same Notes. */
export function readsAs(result, clean, note?: RegExp, tolerance = 1e-12) {
  const [got, wanted] = [apart(result), apart(clean)];
  near(got.values, wanted.values, tolerance);
  if (note) assert.match(got.said, note);
  else assert.equal(got.said, wanted.said);
}

export const turned = (table) => table[0].map((_, j) => table.map((row) => row[j]));
