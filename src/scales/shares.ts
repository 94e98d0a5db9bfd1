/** How a portfolio spreads over a scale's levels: in a book, and year by year. */
import { expectation, NEGLIGIBLE, typicalNodes, type PolicyValues } from "../counts/expectation.js";
import { lawOf, type Model } from "../counts/model.js";
import { failAt } from "../errors.js";
import { ensureWithin } from "../limits.js";
import { dot, sum } from "../numerics/vectors.js";
import type { Book, Occupancy } from "./book.js";
import { premiumRatios, premiumsOf, type Scale } from "./scale.js";
import { entryShares, walker } from "./walk.js";

/** Means this small need only the absolute accuracy of the larger ones. */
export const SHARE_FLOOR = 1e-3;

/** Below this mean frequency a model has no claims to speak of. */
export const LEAST_FREQUENCY = 1e-50;

/** The model's mean, for measures that are relative to it. */
export function meanFrequency(model: Model): number {
  const { mean } = lawOf(model);
  return mean < LEAST_FREQUENCY
    ? failAt("model", "its mean is 0, so there is nothing for a premium to be relative to.")
    : mean;
}

export function ensureAffordable(model: Model, stepsPerFrequency: number): void {
  ensureWithin("steps", typicalNodes(model) * stepsPerFrequency, "This scale, under this model,");
}

/** The book on this scale, unless that is too much work under this model. */
export function occupancy(scale: Scale, model: Model, book: Book): Occupancy {
  const inForce = book.on(scale, model.types);
  ensureAffordable(model, inForce.steps);
  return inForce;
}

/** The share of the policies in force at each level. */
export function bookShares(scale: Scale, model: Model, book: Book): Float64Array {
  const inForce = occupancy(scale, model, book);
  const values: PolicyValues = (frequency) => inForce.policies(frequency);
  const policies = expectation(model, scale.levels.length, values, { floor: NEGLIGIBLE });
  const total = sum(policies);
  return policies.map((count) => count / total);
}

/** The shares of the levels in each of `years`. */
export function transientShares(
  scale: Scale,
  model: Model,
  years: readonly number[],
  start: Float64Array,
): Float64Array[] {
  const size = scale.levels.length;
  ensureWithin("resultCells", size * years.length, "The table");
  const { steps, walk } = walker(scale, start, years, model.types);
  ensureAffordable(model, steps);
  const all = new Float64Array(size * years.length);
  const values = (frequency: number): Float64Array => {
    walk(frequency, (index, shares) => all.set(shares, index * size));
    return all;
  };
  const means = expectation(model, all.length, values, { floor: 100 * SHARE_FLOOR });
  return years.map((_, index) => means.subarray(index * size, (index + 1) * size));
}

/** The plain mean of the premium P, or the income E[m r] / E[L], where r is P as a ratio. */
export type PremiumMeasure = "mean" | "income";

/** The premium of a cohort in each of these years since entry. */
export function meanPremiums(scale: Scale, model: Model, years: readonly number[], measure: PremiumMeasure): number[] {
  const premiums = measure === "income" ? premiumRatios(scale) : premiumsOf(scale);
  const unit = measure === "income" ? meanFrequency(model) : undefined;
  const distinct = [...new Set(years)];
  const { steps, walk } = walker(scale, entryShares(scale), distinct, model.types);
  ensureAffordable(model, steps);
  const all = new Float64Array(distinct.length);
  const values: PolicyValues = (frequency, prior) => {
    const weight = unit ? prior.mean / unit : 1;
    walk(frequency, (index, shares) => (all[index] = weight * dot(shares, premiums)));
    return all;
  };
  const means = expectation(model, all.length, values, { floor: NEGLIGIBLE });
  return years.map((t) => means[distinct.indexOf(t)]);
}
