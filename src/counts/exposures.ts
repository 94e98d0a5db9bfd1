/** Policies that were observed for different lengths of time, in groups of equal claims and equal exposure. */
import { groupBy } from "../numerics/groups.js";
import { sum } from "../numerics/vectors.js";

export interface Cohort {
  claims: number;
  /** The exposure of each of its policies. */
  years: number;
  policies: number;
}

export function totalOver(cohorts: readonly Cohort[], value: (cohort: Cohort) => number): number {
  return sum(cohorts.map((cohort) => cohort.policies * value(cohort)));
}

const inOrder = (a: Cohort, b: Cohort): number => a.claims - b.claims || a.years - b.years;

/** A cohort for each distinct pair, by claims and then by exposure. */
export function cohortsFrom(claims: Float64Array, years: Float64Array): Cohort[] {
  const { of } = groupBy(claims.length, [], [claims, years]);
  const cohorts: Cohort[] = [];
  of.forEach((group, i) => (cohorts[group] ??= { claims: claims[i], years: years[i], policies: 0 }).policies++);
  return cohorts.sort(inOrder);
}

/** Two cohorts with the policies of a band, and with the mean, variance and third moment of its exposures. */
function gaussPair(band: Cohort[]): Cohort[] {
  const [{ claims, years: least }, policies] = [band[0], totalOver(band, () => 1)];
  const most = band[band.length - 1].years;
  const mean = totalOver(band, ({ years }) => years) / policies;
  const [second, third] = [2, 3].map((n) => totalOver(band, ({ years }) => (years / mean - 1) ** n) / policies);
  if (second < 1e-24) return [{ claims, years: mean, policies }];
  const skew = third / second;
  const far = (Math.abs(skew) + Math.sqrt(skew * skew + 4 * second)) / 2;
  const [up, down] = skew > 0 ? [far, second / far] : [second / far, far];
  return [
    { claims, years: Math.max(least, mean * (1 - down)), policies: (policies * up) / (up + down) },
    { claims, years: Math.min(most, mean * (1 + up)), policies: (policies * down) / (up + down) },
  ];
}

/**
 * Few cohorts that give the same sums of any smooth function of the exposure, so that a search costs no more when
 * every policy has its own. Each narrow band of exposures becomes its two-point Gauss rule, whose weights are positive.
 * With bands of relative width h = 0.03 / sharpness, the error for a policy is about h^4 / 4320, or 2e-10 at most.
 * @param sharpness How fast the function varies with the log of the exposure, at so many claims.
 */
export function condensed(cohorts: readonly Cohort[], sharpness: (claims: number) => number): Cohort[] {
  const sorted = [...cohorts].sort(inOrder);
  const few: Cohort[] = [];
  for (let from = 0, to = 0; from < sorted.length; from = to) {
    const { claims, years } = sorted[from];
    const end = years * (1 + 0.03 / sharpness(claims));
    while (to < sorted.length && sorted[to].claims === claims && sorted[to].years <= end) to++;
    const band = sorted.slice(from, to);
    few.push(...(band.length > 2 ? gaussPair(band) : band));
  }
  return few;
}
