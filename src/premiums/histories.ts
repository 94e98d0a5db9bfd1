/** Many claim histories at once. Those of equal length share one run of the law's recursion. */
import type { CountLaw } from "../counts/laws/blend.js";
import { ensureWithin } from "../limits.js";
import { sum } from "../numerics/vectors.js";

/** History i is `claims[i]` claims in `years[i]` years, priced with `aversions[i]`. */
export interface Histories {
  years: readonly number[];
  claims: readonly number[];
  aversions?: readonly number[];
}

export function overHistories(
  law: CountLaw,
  { years, claims, aversions }: Histories,
  compute: (years: number, claims: number[], aversion: number) => number[],
): number[] {
  const byAversion = new Map<number, Map<number, number[]>>();
  years.forEach((t, i) => {
    const aversion = aversions?.[i] ?? 0;
    const byYears = byAversion.get(aversion) ?? new Map<number, number[]>();
    const members = byYears.get(t) ?? [];
    if (!members.length) byAversion.set(aversion, byYears.set(t, members));
    members.push(i);
  });
  const groups = [...byAversion.values()].flatMap((byYears) => [...byYears.values()]);
  const claimsOf = groups.map((members) => members.map((i) => claims[i]));
  ensureWithin("premiumSteps", sum(claimsOf.map((list) => law.steps(list))), "This range of histories");
  const results = new Array<number>(years.length);
  groups.forEach((members, g) => {
    const values = compute(years[members[0]], claimsOf[g], aversions?.[members[0]] ?? 0);
    members.forEach((i, j) => (results[i] = values[j]));
  });
  return results;
}

export function historyProbabilities(law: CountLaw, histories: Histories): number[] {
  return overHistories(law, histories, (years, claims) =>
    law.posteriors(years, claims).map(({ logProbability }) => Math.exp(logProbability)),
  );
}
