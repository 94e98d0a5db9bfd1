/** A cohort of one Poisson frequency, followed through a scale year by year. */
import type { ClaimType } from "../counts/model.js";
import { largest } from "../numerics/vectors.js";
import { scatter } from "./markov.js";
import { entryOf, type Scale } from "./scale.js";
import { Year } from "./year.js";

export function entryShares(scale: Scale): Float64Array {
  return scatter([1], [entryOf(scale)], scale.levels.length);
}

export interface Walker {
  /** The arithmetic in one walk. */
  steps: number;
  /** Shows `visit` the shares in each of the years, with that year's index in the list. */
  walk: (frequency: number, visit: (index: number, shares: Float64Array) => void) => void;
}

export function walker(scale: Scale, start: Float64Array, years: readonly number[], types?: ClaimType[]): Walker {
  const year = new Year(scale, types);
  const inOrder = [...years.keys()].sort((a, b) => years[a] - years[b]);
  const walk: Walker["walk"] = (frequency, visit) => {
    const chances = year.chances(frequency);
    let [shares, spare] = [start.slice(), new Float64Array(year.size)];
    let elapsed = 0;
    for (const index of inOrder) {
      for (; elapsed < years[index]; elapsed++, [shares, spare] = [spare, shares]) year.advance(shares, chances, spare);
      visit(index, shares);
    }
  };
  return { steps: year.steps * largest(years), walk };
}
