/** Rows in rising order of a value, with ties pooled: the Gini coefficient, and bands of equal exposure. */
import { groupBy, pick, totalsBy, type Groups } from "../numerics/groups.js";
import { sum } from "../numerics/vectors.js";
import type { Outcomes } from "./outcomes.js";

/** Groups of rows in rising order, with the least value of each. */
export interface Ranked extends Groups {
  least: Float64Array;
}

/** A group for each distinct value. */
export function ranked(values: Float64Array): Ranked {
  const { of, count } = groupBy(values.length, [], [values]);
  const distinct = new Float64Array(count);
  for (let row = 0; row < of.length; row++) distinct[of[row]] = values[row];
  const least = distinct.slice().sort();
  const ranks = new Int32Array(count);
  for (let group = 0; group < count; group++) {
    let [low, high] = [0, count - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (least[middle] < distinct[group]) low = middle + 1;
      else high = middle;
    }
    ranks[group] = low;
  }
  return { of: pick(ranks, of), count, least };
}

/** 1 less twice the area under the share of the response against the share of exposure. With no response, none. */
export function gini({ rates, exposure, actual }: Outcomes): number | undefined {
  const ties = ranked(rates);
  const [widths, rises] = [totalsBy(ties, exposure), totalsBy(ties, actual)];
  let [height, twiceArea] = [0, 0];
  for (let tie = 0; tie < ties.count; tie++) {
    twiceArea += widths[tie] * (2 * height + rises[tie]);
    height += rises[tie];
  }
  return height ? 1 - twiceArea / (height * sum(widths)) : undefined;
}

/** Ties stay whole, in the band where the middle of their exposure falls. So there may be fewer bands than wanted. */
export function equalBands(ties: Ranked, exposure: Float64Array, wanted: number): Ranked {
  const widths = totalsBy(ties, exposure);
  const total = sum(widths);
  const bands = new Int32Array(ties.count);
  const least: number[] = [];
  for (let tie = 0, before = 0, latest = -1; tie < ties.count; before += widths[tie++]) {
    // The margin keeps rounding, and so the order of the rows, from placing a tie that lies on an edge.
    const slot = Math.min(wanted - 1, Math.floor((wanted * (before + widths[tie] / 2)) / total + 1e-9));
    if (widths[tie] > 0 && slot > latest) {
      least.push(ties.least[least.length ? tie : 0]);
      latest = slot;
    }
    bands[tie] = Math.max(0, least.length - 1);
  }
  return { of: pick(bands, ties.of), count: least.length, least: Float64Array.from(least) };
}

/** Where each band but the first begins: the roundest number that parts it from the band before. */
export function roundCuts(ties: Ranked, bands: Ranked): number[] {
  return Array.from(bands.least.subarray(1), (least) => {
    const below = ties.least[ties.least.indexOf(least) - 1];
    for (let digits = 1; digits < 16; digits++) {
      const cut = [least, (below + least) / 2]
        .map((value) => Number(value.toPrecision(digits)))
        .find((value) => value > below && value <= least);
      if (cut !== undefined) return cut;
    }
    return least;
  });
}
