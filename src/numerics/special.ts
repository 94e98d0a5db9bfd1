/** Special functions, and the differences of them that must not be taken by subtraction. */
import digamma from "@stdlib/math-base-special-digamma";
import erfc from "@stdlib/math-base-special-erfc";
import logGamma from "@stdlib/math-base-special-gammaln";
import trigamma from "@stdlib/math-base-special-trigamma";
import { stirling } from "./rising.js";

export { digamma, logGamma, trigamma };

const LOG_FACTORIALS = Float64Array.from({ length: 256 }, (_, n) => logGamma(n + 1));

export function logFactorial(n: number): number {
  return n < LOG_FACTORIALS.length ? LOG_FACTORIALS[n] : logGamma(n + 1);
}

export function normalCdf(z: number): number {
  return 0.5 * erfc(-z / Math.SQRT2);
}

/** ln(1 + x) / x, which is 1 at 0. */
export function log1pOver(x: number): number {
  return Math.abs(x) < 1e-17 ? 1 : Math.log1p(x) / x;
}

/** (exp(x) - 1) / x, which is 1 at 0. */
export function expm1Over(x: number): number {
  return Math.abs(x) < 1e-17 ? 1 : Math.expm1(x) / x;
}

/** ln(1 + x) - x, by its series where the two nearly cancel. */
export function log1pMinus(x: number): number {
  if (!(Math.abs(x) < 0.05)) return Math.log1p(x) - x;
  let series = 0;
  for (let k = 14; k >= 2; k--) series = 1 / k - x * series;
  return -x * x * series;
}

/** ln(x^a exp(-x) / Gamma(a)), with its large terms cancelled by hand. */
export function logGammaKernel(a: number, x: number): number {
  if (a < 15 || x < a / 2) return a * Math.log(x) - x - logGamma(a);
  return a * log1pMinus((x - a) / a) + 0.5 * Math.log(a / (2 * Math.PI)) - stirling(a).log;
}

/** ln P(N = n) for a Poisson law with this mean. */
export function logPoisson(n: number, mean: number): number {
  return n === 0 ? -mean : logGammaKernel(n, mean) - Math.log(n);
}

/** ln(sum of exp(term)), without overflow. */
export function logSumExp(terms: ArrayLike<number>): number {
  let top = -Infinity;
  for (let i = 0; i < terms.length; i++) top = Math.max(top, terms[i]);
  if (!Number.isFinite(top)) return top;
  let total = 0;
  for (let i = 0; i < terms.length; i++) total += Math.exp(terms[i] - top);
  return top + Math.log(total);
}

/** exp(x) - 1 - x, by its series where the terms nearly cancel. */
export function expm1Minus(x: number): number {
  if (!(Math.abs(x) < 0.1)) return Math.expm1(x) - x;
  let series = 0;
  for (let k = 12; k >= 3; k--) series = ((1 + series) * x) / k;
  return 0.5 * x * x * (1 + series);
}

/** ln(1 + x) for x >= 0. A small x goes by the series of 2 artanh(x / (2 + x)): as exact as Math.log1p, and faster. */
export function quickLog1p(x: number): number {
  if (x > 0.25) return Math.log1p(x);
  const y = x / (2 + x);
  const z = y * y;
  return y * (2 + z * (2 / 3 + z * (2 / 5 + z * (2 / 7 + z * (2 / 9 + z * (2 / 11 + z * (2 / 13 + z * (2 / 15))))))));
}
