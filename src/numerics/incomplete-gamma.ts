/**
 * The regularised incomplete gamma functions P and Q (Abramowitz and Stegun 6.5.29 and 6.5.31). The smaller of the
 * two is computed directly, so a tail keeps its relative accuracy. @stdlib's gammainc is wrong past x = 1000.
 */
import { logGammaKernel } from "./special.js";

function lowerBySeries(a: number, x: number): number {
  let term = 1 / a;
  let total = term;
  for (let n = 1; term > 1e-17 * total; n++) total += term *= x / (a + n);
  return total * Math.exp(logGammaKernel(a, x));
}

/** The continued fraction, by Lentz's method. */
function upperByFraction(a: number, x: number): number {
  let b = x + 1 - a;
  let c = Infinity;
  let d = 1 / b;
  let value = d;
  for (let n = 1, change = 0; Math.abs(change - 1) > 1e-15; n++) {
    const numerator = n * (a - n);
    b += 2;
    d = 1 / (b + numerator * d);
    c = b + numerator / c;
    value *= change = c * d;
  }
  return value * Math.exp(logGammaKernel(a, x));
}

/** P(a, x): the probability that a gamma variable of shape a and rate 1 is at most x. */
export function gammaLower(a: number, x: number): number {
  if (x <= 0) return 0;
  return x < a + 1 ? lowerBySeries(a, x) : 1 - upperByFraction(a, x);
}

/** Q(a, x) = 1 - P(a, x). */
export function gammaUpper(a: number, x: number): number {
  if (x <= 0) return 1;
  return x < a + 1 ? 1 - lowerBySeries(a, x) : upperByFraction(a, x);
}
