/** Premiums by years and claims, indexed to 100 for a new policy. */
import { failAt } from "../errors.js";
import { ensureWithin } from "../limits.js";
import type { Histories } from "./histories.js";

export interface PremiumTable {
  years: readonly number[];
  claims: readonly number[];
  /** A row per year. Claims in year 0 cannot happen, and have no premium. */
  premiums: (number | undefined)[][];
}

export function premiumTable(
  years: readonly number[],
  claims: readonly number[],
  aversion: number,
  price: (histories: Histories) => number[],
): PremiumTable {
  ensureWithin("resultCells", years.length * claims.length, "The table");
  const [initial] = price({ years: [0], claims: [0], aversions: [aversion] });
  if (initial === 0) failAt("model", "its mean is 0, so no premium can be indexed to 100.");
  const possible = (t: number, k: number): boolean => t > 0 || k === 0;
  const histories = { years: [] as number[], claims: [] as number[], aversions: [] as number[] };
  for (const t of years) {
    for (const k of claims) {
      histories.years.push(t);
      histories.claims.push(possible(t, k) ? k : 0);
      histories.aversions.push(aversion);
    }
  }
  const flat = price(histories);
  const premiums = years.map((t, i) =>
    claims.map((k, j) => (possible(t, k) ? 100 * (flat[i * claims.length + j] / initial) : undefined)),
  );
  return { years, claims, premiums };
}
