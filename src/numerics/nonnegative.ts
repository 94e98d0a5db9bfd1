/** Least squares with coefficients that may not be negative (Lawson and Hanson's active-set method). */
import { Matrix, QrDecomposition } from "ml-matrix";
import { addScaled, dot } from "./vectors.js";

/** The x >= 0 that brings the sum of x[j] columns[j] closest to the target. */
export function nonNegativeLeastSquares(columns: readonly Float64Array[], target: Float64Array): Float64Array {
  if (target.length > 2 * columns.length + 2) {
    // One rotation of a tall problem to a triangle keeps every distance, and makes each step below cheap.
    const triangle = new QrDecomposition(new Matrix([...columns, target]).transpose()).upperTriangularMatrix;
    const column = (j: number): Float64Array => Float64Array.from(triangle.getColumn(j));
    return nonNegativeLeastSquares(
      columns.map((_, j) => column(j)),
      column(columns.length),
    );
  }
  const x = new Float64Array(columns.length);
  const lengths = columns.map((column) => Math.sqrt(dot(column, column)));
  const negligible = 1e-15 * Math.sqrt(dot(target, target));
  const refused = new Set<number>();
  let used: number[] = [];

  const solveUsed = (): number[] | undefined => {
    const qr = new QrDecomposition(new Matrix(used.map((j) => columns[j])).transpose());
    return qr.isFullRank() ? qr.solve(Matrix.columnVector(target)).getColumn(0) : undefined;
  };

  for (let round = 0; round < 5 * columns.length && used.length < target.length; round++) {
    const residual = target.slice();
    for (const j of used) addScaled(residual, -x[j], columns[j]);
    let [entering, steepest] = [-1, negligible];
    columns.forEach((column, j) => {
      const slope = dot(column, residual) / lengths[j];
      if (slope > steepest && !used.includes(j) && !refused.has(j)) [entering, steepest] = [j, slope];
    });
    if (entering < 0) break;
    used.push(entering);
    let free = solveUsed();
    if (!free || !(free[used.length - 1] > 0)) {
      // Only rounding made this column look useful.
      used.pop();
      refused.add(entering);
      continue;
    }
    while (free) {
      const goal: number[] = free;
      const shares = used.map((j, i) => (goal[i] > 0 ? 1 : x[j] / (x[j] - goal[i])));
      const share = Math.min(...shares);
      used.forEach((j, i) => (x[j] = goal[i] <= 0 && shares[i] === share ? 0 : x[j] + share * (goal[i] - x[j])));
      used = used.filter((j) => x[j] > 0);
      free = share < 1 && used.length ? solveUsed() : undefined;
    }
  }
  return x;
}
