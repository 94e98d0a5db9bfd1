/** How far the predictions of the same rows moved from one fit to another, as ratios less 1. */
import { sum } from "../numerics/vectors.js";
import type { Outcomes } from "./outcomes.js";

/** A move that a policyholder would notice. */
const NOTICED = 0.05;

export interface RateChanges {
  /** Weighted by exposure. */
  meanAbsolute: number;
  /** Each is 0 if no row moved that way. */
  largestFall: number;
  largestRise: number;
  /** The share of exposure that moved by over 5%. */
  noticed: number;
}

export function movesBetween(before: Outcomes, { expected, exposure }: Outcomes): RateChanges {
  let [absolute, largestFall, largestRise, noticed] = [0, 0, 0, 0];
  for (let row = 0; row < expected.length; row++) {
    if (exposure[row] === 0 || before.exposure[row] === 0) continue;
    const move = expected[row] / before.expected[row] - 1;
    absolute += exposure[row] * Math.abs(move);
    largestFall = Math.min(largestFall, move);
    largestRise = Math.max(largestRise, move);
    if (Math.abs(move) > NOTICED + 1e-12) noticed += exposure[row];
  }
  const total = sum(exposure);
  return { meanAbsolute: absolute / total, largestFall, largestRise, noticed: noticed / total };
}
