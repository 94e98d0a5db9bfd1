/**
 * The Gauss rule of a discrete law: the n points, with positive weights, that have its first 2n moments. The recurrence
 * of its orthogonal polynomials is built by rotations, a point at a time (Gragg and Harrod), because Stieltjes' sums
 * lose orthogonality at outlying points. The rule is then that matrix's eigensystem (Golub and Welsch).
 */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";

export interface Node {
  at: number;
  weight: number;
}

/** A function that gives the rule of any size up to `most`, which must not exceed the number of distinct points. */
export function gaussRules(points: readonly Node[], most: number): (size: number) => Node[] {
  const diagonal = Float64Array.from(points.slice(0, most), ({ at }) => at);
  // The total weight, then the squares of the entries beside the diagonal.
  const squares = new Float64Array(most).fill(points[0].weight, 0, 1);
  for (let n = 1; n < points.length; n++) {
    // `bulge` is the squared entry that the rotations chase down the matrix; `cosine` and `sine` are squared too.
    let [bulge, cosine, sine, shift] = [points[n].weight, 1, 0, 0];
    for (let k = 0; k <= n && k < most; k++) {
      const [before, lastSine, lastShift] = [squares[k], sine, shift];
      const length = before + bulge;
      squares[k] = cosine * length;
      cosine = length > 0 ? before / length : 1;
      sine = length > 0 ? bulge / length : 0;
      shift = sine * (diagonal[k] - points[n].at) - cosine * lastShift;
      diagonal[k] -= shift - lastShift;
      bulge = sine > 0 ? shift ** 2 / sine : lastSine * before;
    }
  }
  return (size) => {
    const matrix = Matrix.diag(Array.from(diagonal.subarray(0, size)));
    for (let k = 1; k < size; k++) matrix.set(k, k - 1, Math.sqrt(squares[k])).set(k - 1, k, Math.sqrt(squares[k]));
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
    return realEigenvalues.map((at, i) => ({ at, weight: squares[0] * eigenvectorMatrix.get(0, i) ** 2 }));
  };
}
