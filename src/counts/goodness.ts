/** Fitted counts, and Pearson's test of them. */
import { brief, failAt } from "../errors.js";
import { gammaUpper } from "../numerics/incomplete-gamma.js";
import { sum } from "../numerics/vectors.js";
import { logProbabilities, type Counts } from "./counts.js";
import { lawOf, parameterCount, type Model } from "./model.js";

export interface ChiSquare {
  statistic: number;
  classes: number;
  freedom: number;
  /** Undefined when no degree of freedom is left. */
  pValue?: number;
}

const LEAST_EXPECTED = 5;

export function fittedCounts(
  model: Model,
  counts: Counts,
  classes = counts.policies.length,
  open = counts.censored,
): number[] {
  const total = sum(counts.policies);
  return logProbabilities(lawOf(model), classes, open).map((log) => total * Math.exp(log));
}

/** The first claim count of each class, when neighbours are pooled from the tail down until each expects 5 policies. */
function pooledStarts(expected: number[]): number[] {
  const starts: number[] = [];
  for (let k = expected.length - 1, gathered = 0; k >= 0; k--) {
    gathered += expected[k];
    if (gathered < LEAST_EXPECTED) continue;
    starts.unshift(k);
    gathered = 0;
  }
  starts[0] = 0;
  return starts;
}

/** @param classes The classes are 0 to classes - 2 claims, and the whole tail. By default they are pooled. */
export function chiSquare(model: Model, counts: Counts, classes?: number): ChiSquare {
  const { policies, censored } = counts;
  if (classes && censored && classes > policies.length) {
    failAt("classes", `${classes} is more than the ${policies.length} classes of a table whose last class is open.`);
  }
  const expected = fittedCounts(model, counts, classes ?? policies.length, true);
  const starts = classes ? [...expected.keys()] : pooledStarts(expected);
  const terms = starts.map((from, i) => {
    const [seen, due] = [policies, expected].map((list) => sum(list.slice(from, starts[i + 1])));
    if (seen > 0 && due === 0)
      failAt("model", `it gives no chance to ${from} claims, which ${brief(seen)} policies had.`);
    return due && (seen - due) ** 2 / due;
  });
  const statistic = sum(terms);
  const freedom = Math.max(0, starts.length - 1 - parameterCount(model));
  const pValue = freedom && Number.isFinite(statistic) ? gammaUpper(freedom / 2, statistic / 2) : undefined;
  return { statistic, classes: starts.length, freedom, pValue };
}
