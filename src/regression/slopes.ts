/** Numeric columns as the search sees them: centred, scaled and, where they are nearly collinear, made orthogonal. */
import { addScaled, dot } from "../numerics/vectors.js";
import type { Coding, SlopeCoding } from "./design.js";

/** What is left of a column is rounding if it is under this share of the numbers that were subtracted to leave it. */
const ROUNDING = 1e-12;

/** Centring and scaling keep the information well conditioned for columns such as a year or a sum insured. */
export function slopeCoding(values: Float64Array, exposure: Float64Array, column: number): SlopeCoding {
  const first = values[exposure.findIndex(Boolean)];
  let [rows, total, squares] = [0, 0, 0];
  for (let row = 0; row < values.length; row++) {
    if (exposure[row] === 0) continue;
    rows++;
    total += values[row] - first;
  }
  const centre = first + total / rows;
  for (let row = 0; row < values.length; row++) if (exposure[row] > 0) squares += (values[row] - centre) ** 2;
  const spread = Math.sqrt(squares / rows) || 1;
  const recipe = new Float64Array(column + 1);
  [recipe[0], recipe[column]] = [-centre / spread, 1 / spread];
  return { kind: "slope", column, values, centre, spread, recipe };
}

/**
 * Replaces each slope by what the earlier slopes leave of it (Gram and Schmidt). A year, its square and its cube differ
 * by less than a matrix of sums of squares can show, but not by less than the columns themselves can.
 * @param live 1 for each row that carries information, and otherwise 0.
 * @param aliased Columns to leave as they are, and to take out of no other.
 */
export function orthogonalSlopes(codings: readonly Coding[], live: Float64Array, aliased: Set<number>): Coding[] {
  const rows = dot(live, live);
  const meanProduct = (a: Float64Array, b: Float64Array): number => {
    let total = 0;
    for (let row = 0; row < live.length; row++) total += live[row] * a[row] * b[row];
    return total / rows;
  };
  const basis = [{ values: live.map(() => 1), recipe: Float64Array.of(1) }];
  const magnitudes = [1];
  return codings.map((coding) => {
    if (coding.kind !== "slope" || aliased.has(coding.column)) return coding;
    magnitudes[coding.column] = Math.sqrt(meanProduct(coding.values, coding.values));
    const values = coding.values.map((x) => (x - coding.centre) / coding.spread);
    const recipe = coding.recipe.slice();
    // The second pass takes out what rounding left in the first.
    for (const earlier of [...basis, ...basis]) {
      const share = meanProduct(values, earlier.values);
      addScaled(values, -share, earlier.values);
      earlier.recipe.forEach((weight, column) => (recipe[column] -= share * weight));
    }
    const left = Math.sqrt(meanProduct(values, values));
    const subtracted = magnitudes.reduce((total, size, column) => total + size * Math.abs(recipe[column]), 0);
    const scale = left > ROUNDING * subtracted ? 1 / left : 0;
    const own = { values: values.map((x) => x * scale), recipe: recipe.map((weight) => weight * scale) };
    if (scale) basis.push(own);
    return { ...coding, ...own, centre: 0, spread: 1 };
  });
}

/** The derivative of a term's estimate, on the scale of the data, in each coefficient of the search. */
export function termGradient(codings: readonly Coding[], column: number, length: number): Float64Array {
  const gradient = new Float64Array(length).fill(1, column, column + 1);
  for (const coding of codings) if (coding.kind === "slope") gradient[coding.column] = coding.recipe[column] ?? 0;
  return gradient;
}
