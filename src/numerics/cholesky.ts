/**
 * Cholesky factors of symmetric matrices held flat, row after row, with only the lower triangle read. A search
 * factors thousands of small matrices, so this works in place, and it reports dependent columns, which ml-matrix does not.
 */

/**
 * Replaces the lower triangle by L, where L L' is the matrix. A column whose pivot is under `tolerance` times its
 * diagonal depends on the earlier ones: it is left out of the factor, and listed in the result.
 */
export function factorInPlace(matrix: Float64Array, size: number, tolerance: number): number[] {
  const dependent: number[] = [];
  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let j = 0; j <= i; j++) {
      const other = j * size;
      let rest = matrix[row + j];
      for (let k = 0; k < j; k++) rest -= matrix[row + k] * matrix[other + k];
      if (j < i) matrix[row + j] = rest / matrix[other + j];
      else if (rest > tolerance * Math.abs(matrix[row + i])) matrix[row + i] = Math.sqrt(rest);
      else {
        dependent.push(i);
        matrix[row + i] = Infinity;
      }
    }
  }
  return dependent;
}

/** Replaces b by the solution y of L y = b. The squared length of y is b' inverse(L L') b. */
export function solveLower(factor: Float64Array, size: number, b: Float64Array): void {
  for (let i = 0; i < size; i++) {
    let rest = b[i];
    for (let k = 0; k < i; k++) rest -= factor[i * size + k] * b[k];
    b[i] = rest / factor[i * size + i];
  }
}

/** Replaces b by the solution x of L L' x = b. */
export function solveFactored(factor: Float64Array, size: number, b: Float64Array): void {
  solveLower(factor, size, b);
  for (let i = size - 1; i >= 0; i--) {
    const x = (b[i] /= factor[i * size + i]);
    for (let k = 0; k < i; k++) b[k] -= factor[i * size + k] * x;
  }
}
