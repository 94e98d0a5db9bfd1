/** A table of claim counts, and how likely it is under a law. */
import { failAt } from "../errors.js";
import { logSumExp } from "../numerics/special.js";
import { dot, largest, sequence, sum } from "../numerics/vectors.js";
import type { CountLaw } from "./laws/blend.js";

export interface Counts {
  /** How many policies had 0, 1, 2, ... claims. */
  policies: number[];
  /** The last class means that many claims or more. */
  censored: boolean;
}

export function tabulate(claims: readonly number[]): Counts {
  const policies = new Array<number>(largest(claims) + 1).fill(0);
  for (const k of claims) policies[k]++;
  return { policies, censored: false };
}

/** The mean and variance of the counts. A censored class enters at its lower end. */
export function moments({ policies }: Counts): { mean: number; variance: number } {
  const total = sum(policies);
  const mean = dot(policies, sequence(0, policies.length - 1)) / total;
  return { mean, variance: sum(policies.map((n, k) => n * (k - mean) ** 2)) / total };
}

export function ensureFittable({ policies, censored }: Counts): void {
  if (!policies.slice(1).some(Boolean)) failAt("counts", "no policy has a claim, so there is no frequency to fit.");
  if (censored && !policies.slice(0, -1).some(Boolean)) {
    failAt("counts", "every policy is in the open last class, so the frequency has no upper bound.");
  }
}

/** ln P(N >= from), given the probability below it. A small tail is summed, since 1 - below has lost its digits. */
function logTail(law: CountLaw, from: number, below: number): number {
  if (1 - below > 1e-7) return Math.log1p(-below);
  const terms = law.posteriors(1, sequence(from, from + 200)).map(({ logProbability }) => logProbability);
  const log = logSumExp(terms);
  return terms[200] > log - 25 && below < 1 ? Math.max(log, Math.log1p(-below)) : log;
}

/** ln P(N = k) for one year and k below `classes`; with `open`, the last class takes the whole tail. */
export function logProbabilities(law: CountLaw, classes: number, open: boolean): number[] {
  const logs = law.posteriors(1, sequence(0, classes - 1)).map(({ logProbability }) => logProbability);
  if (open) logs[classes - 1] = logTail(law, classes - 1, sum(logs.slice(0, -1).map(Math.exp)));
  return logs;
}

export function logLikelihood(law: CountLaw, { policies, censored }: Counts): number {
  const logs = logProbabilities(law, policies.length, censored);
  return policies.reduce((total, n, k) => (n ? total + n * logs[k] : total), 0);
}
