/**
 * The covariance of a fit's estimates. With the observed information I it is inverse(I), or for rows that are not
 * independent the sandwich inverse(I) M inverse(I), where M sums the outer product of each policy's total score.
 */
import { factorInPlace, solveFactored } from "../numerics/cholesky.js";
import { sortByGroup, totalsBy, type Groups } from "../numerics/groups.js";
import type { Maximum, Objective } from "../numerics/newton.js";
import { addScaled, dot, sequence } from "../numerics/vectors.js";
import type { Design } from "./design.js";

/** The derivatives of each row's log-likelihood at the maximum. */
export interface Scores {
  /** In the row's linear predictor. */
  predictor: Float64Array;
  /** In the model's last own parameter. Not needed where that shares no information with the coefficients. */
  last?: Float64Array;
}

export interface Solution {
  maximum: Maximum;
  objective: Objective;
  /** Given by a model that takes its rows to be independent, so that policy() can correct it. */
  scores?: () => Scores;
  /** What inverse(I) is multiplied by, where the objective is no true likelihood. */
  dispersion?: number;
}

/** M, in full. */
function scoreSquares(design: Design, policies: Groups, { predictor, last }: Scores, width: number): Float64Array {
  const matrix = new Float64Array(width * width);
  const { rows, start } = sortByGroup(policies);
  const [cellOf, totals] = [design.cells.of, totalsBy(policies, predictor)];
  // Most policies stay in one rating cell, and all those of a cell are added at once.
  const settled = design.perCell();
  for (let policy = 0; policy < policies.count; policy++) {
    const [from, to] = [start[policy], start[policy + 1]];
    let same = from + 1;
    while (same < to && cellOf[rows[same]] === cellOf[rows[from]]) same++;
    if (same === to) settled[cellOf[rows[from]]] += totals[policy] ** 2;
    else design.addOuter(matrix, width, 1, predictor, rows, from, to);
  }
  design.addSquares(matrix, width, settled);
  if (last) {
    const own = totalsBy(policies, last);
    const products = design.perCell();
    for (let row = 0; row < rows.length; row++) products[cellOf[row]] += predictor[row] * own[policies.of[row]];
    design.addSum(matrix, (width - 1) * width, products);
    matrix[width * width - 1] = dot(own, own);
  }
  for (let i = 0; i < width; i++) for (let j = 0; j < i; j++) matrix[j * width + i] = matrix[i * width + j];
  return matrix;
}

/** inverse(I) times each gradient, on the coordinates that were free. */
function influences({ maximum, objective }: Solution, gradients: Float64Array[]): Float64Array[] {
  const width = maximum.point.length;
  const information = new Float64Array(width * width);
  objective(maximum.point, new Float64Array(width), information);
  const free = sequence(0, width - 1).filter((i) => maximum.isFree(i));
  const factor = new Float64Array(free.length ** 2);
  free.forEach((i, a) => free.forEach((j, b) => (factor[a * free.length + b] = information[i * width + j])));
  factorInPlace(factor, free.length, 0);
  return gradients.map((gradient) => {
    const [packed, influence] = [Float64Array.from(free, (i) => gradient[i]), new Float64Array(width)];
    solveFactored(factor, free.length, packed);
    free.forEach((i, a) => (influence[i] = packed[a]));
    return influence;
  });
}

/** The covariance matrix of the functions of the parameters that have these gradients. */
export function covarianceOf(
  design: Design,
  solution: Solution,
  gradients: Float64Array[],
  policies?: Groups,
): Float64Array[] {
  const { maximum, scores, dispersion = 1 } = solution;
  const width = maximum.point.length;
  const sides = influences(solution, gradients);
  if (!policies || !scores) return sides.map((side) => Float64Array.from(gradients, (g) => dispersion * dot(side, g)));
  const middle = scoreSquares(design, policies, scores(), width);
  return sides.map((side) => {
    const product = new Float64Array(width);
    side.forEach((weight, i) => weight && addScaled(product, weight, middle.subarray(i * width, (i + 1) * width)));
    return Float64Array.from(sides, (other) => dot(product, other));
  });
}
