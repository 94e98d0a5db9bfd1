/** A bonus-malus scale: its levels, and where a year's claims take a policy. */
import { failAt } from "../errors.js";
import { sequence } from "../numerics/vectors.js";

export type Level = string | number;

/** Levels are referred to by their index in `levels`. */
export interface Scale {
  levels: Level[];
  /** `next[i][k]` follows level i after k claims. Rows are equally long, and the last column means that many or more. */
  next: number[][];
  premiums?: number[];
  entry?: number;
}

export function nextLevel({ next }: Scale, level: number, claims: number): number {
  return next[level][Math.min(claims, next[level].length - 1)];
}

/** The -down/+up scale, with levels numbered from `first`, the lowest the best. */
export function stepScale(count: number, down: number, up: number, first = 1): Scale {
  const claims = sequence(0, up ? Math.ceil((count - 1) / up) : 1);
  return {
    levels: sequence(first, first + count - 1),
    next: sequence(0, count - 1).map((i) =>
      claims.map((k) => (k ? Math.min(count - 1, i + k * up) : Math.max(0, i - down))),
    ),
  };
}

export function premiumsOf({ premiums }: Scale): number[] {
  return premiums ?? failAt("scale", "this needs a premium for every level; fill in the Premium column.");
}

/** No scale in percent stays under this, and no scale of ratios reaches it. */
export const RATIOS_BELOW = 10;

/** The unit of a scale's premiums: the one that charges just the tariff. It is 1 if all are under 10, and else 100. */
export function parOf({ premiums }: Pick<Scale, "premiums">): 1 | 100 {
  return premiums?.every((premium) => premium < RATIOS_BELOW) ? 1 : 100;
}

/** What each level pays for each unit of tariff. All that depends on the unit of the premiums starts from here. */
export function premiumRatios(scale: Scale): number[] {
  const par = parOf(scale);
  return premiumsOf(scale).map((premium) => premium / par);
}

export function entryOf({ entry }: Scale): number {
  return entry ?? failAt("scale", "this needs an entry level; put an x in the Entry column.");
}
