/** Which of the columns outside a fit tell most about its errors. */
import type { Groups } from "../numerics/groups.js";
import { logPValue, pValue } from "./chi-squared.js";
import type { Comparison, RatioSpread } from "./levels.js";
import type { Outcomes } from "./outcomes.js";

/** On fewer rows with no claim than this, a rating factor could well have one value on them all. */
const ENOUGH_ROWS = 10;

export interface Telling extends RatioSpread {
  pValue: number;
  logPValue: number;
}

/** Nothing, if only one level has exposure. */
export function telling(comparison: Comparison, column: Groups): Telling | undefined {
  const { levels, statistic } = comparison.heterogeneity(column);
  if (levels < 2) return undefined;
  return { levels, statistic, pValue: pValue(statistic, levels - 1), logPValue: logPValue(statistic, levels - 1) };
}

/** A result of the claims, such as their cost, has one value wherever there is no claim, and mostly another where there is. */
export function isOutcome({ actual }: Outcomes, { of }: Groups): boolean {
  if (!actual.includes(0)) return false;
  const usual = of[actual.indexOf(0)];
  let [without, different] = [0, 0];
  for (let row = 0; row < actual.length; row++) {
    if (actual[row] > 0) different += Number(of[row] !== usual);
    else if (of[row] === usual) without++;
    else return false;
  }
  const withClaims = actual.length - without;
  return different === withClaims || (without >= ENOUGH_ROWS && 2 * different > withClaims);
}

export function mostTellingFirst<T extends Telling & { isOutcome: boolean }>(columns: T[]): T[] {
  return [...columns].sort((a, b) => Number(a.isOutcome) - Number(b.isOutcome) || a.logPValue - b.logPValue);
}
