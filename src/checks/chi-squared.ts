/** The upper tail of the chi-squared law. */
import { gammaUpper } from "../numerics/incomplete-gamma.js";
import { logGammaKernel } from "../numerics/special.js";

export function pValue(statistic: number, freedom: number): number {
  return gammaUpper(freedom / 2, statistic / 2);
}

/** Where the tail underflows, its log comes from the first step of the continued fraction. */
export function logPValue(statistic: number, freedom: number): number {
  const [a, x, p] = [freedom / 2, statistic / 2, pValue(statistic, freedom)];
  return p > 1e-300 ? Math.log(p) : logGammaKernel(a, x) - Math.log(x + 1 - a);
}
