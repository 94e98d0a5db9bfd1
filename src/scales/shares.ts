/** How a portfolio spreads over a scale's levels: in the steady state, and year by year. */
import { expectation, NEGLIGIBLE, typicalNodes } from "../counts/expectation.js";
import type { Model } from "../counts/model.js";
import { ensureWithin } from "../limits.js";
import { addScaled, dot, largest } from "../numerics/vectors.js";
import { Chain } from "./chain.js";
import { scatter } from "./markov.js";
import { entryOf, premiumsOf, type Scale } from "./scale.js";
import { Year } from "./year.js";

/** Means this small need only the absolute accuracy of the larger ones. */
export const SHARE_FLOOR = 1e-3;

export function ensureAffordable(model: Model, stepsPerFrequency: number): void {
  ensureWithin("steps", typicalNodes(model) * stepsPerFrequency, "This scale, under this model,");
}

export function entryShares(scale: Scale): Float64Array {
  return scatter([1], [entryOf(scale)], scale.levels.length);
}

/** A function that walks a frequency's shares from `start`, and shows them to `visit` in each of `years`. */
function walker(
  scale: Scale,
  model: Model,
  start: Float64Array,
  years: readonly number[],
): (frequency: number, visit: (index: number, shares: Float64Array) => void) => void {
  const year = new Year(scale);
  ensureAffordable(model, year.steps * largest(years));
  const inOrder = [...years.keys()].sort((a, b) => years[a] - years[b]);
  return (frequency, visit) => {
    const chances = year.chances(frequency);
    let [shares, spare] = [start.slice(), new Float64Array(year.size)];
    let elapsed = 0;
    for (const index of inOrder) {
      for (; elapsed < years[index]; elapsed++, [shares, spare] = [spare, shares]) year.advance(shares, chances, spare);
      visit(index, shares);
    }
  };
}

/** The shares at one frequency: in the steady state, or averaged over these years since entry. */
export function occupancy(scale: Scale, model: Model, years?: readonly number[]): (frequency: number) => Float64Array {
  if (!years) {
    const chain = new Chain(scale);
    ensureAffordable(model, chain.steps);
    return (frequency) => chain.shares(frequency);
  }
  const walk = walker(scale, model, entryShares(scale), years);
  return (frequency) => {
    const average = new Float64Array(scale.levels.length);
    walk(frequency, (_, shares) => addScaled(average, 1 / years.length, shares));
    return average;
  };
}

export function stationaryShares(scale: Scale, model: Model): Float64Array {
  return expectation(model, scale.levels.length, occupancy(scale, model), { floor: NEGLIGIBLE });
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
  const walk = walker(scale, model, start, years);
  const all = new Float64Array(size * years.length);
  const values = (frequency: number): Float64Array => {
    walk(frequency, (index, shares) => all.set(shares, index * size));
    return all;
  };
  const means = expectation(model, all.length, values, { floor: 100 * SHARE_FLOOR });
  return years.map((_, index) => means.subarray(index * size, (index + 1) * size));
}

export function meanPremiums(scale: Scale, model: Model, years: readonly number[]): number[] {
  const premiums = premiumsOf(scale);
  const distinct = [...new Set(years)];
  const walk = walker(scale, model, entryShares(scale), distinct);
  const all = new Float64Array(distinct.length);
  const values = (frequency: number): Float64Array => {
    walk(frequency, (index, shares) => (all[index] = dot(shares, premiums)));
    return all;
  };
  const means = expectation(model, all.length, values, { floor: NEGLIGIBLE });
  return years.map((t) => means[distinct.indexOf(t)]);
}
