/**
 * The relativity exp(theta z) of an exponential score, where z is a level less the mean level, over the span of the
 * levels that have exposure. So theta is the log of the data's highest relativity over its lowest, and hardly moves the intercept.
 */
import type { Groups } from "../numerics/groups.js";
import type { Exposures } from "./tally.js";

/** Levels are counted from 0. */
export interface Exponents {
  /** The level of each group. */
  of: Int32Array;
  /** By level. One beyond the data has the z of the nearest in it, so that nothing overflows. */
  z: Float64Array;
  mean: number;
  /** 0 if all the exposure is at one level. */
  span: number;
}

export function exponentsOf({ of, count }: Groups, groupExposure: Float64Array): Exponents {
  let [lowest, highest, total, weighted] = [count, 0, 0, 0];
  for (let group = 0; group < of.length; group++) {
    if (groupExposure[group] === 0) continue;
    lowest = Math.min(lowest, of[group]);
    highest = Math.max(highest, of[group]);
    total += groupExposure[group];
    weighted += groupExposure[group] * of[group];
  }
  const [mean, span, z] = [weighted / total, highest - lowest, new Float64Array(count)];
  if (span) for (let l = 0; l < count; l++) z[l] = (Math.min(highest, Math.max(lowest, l)) - mean) / span;
  return { of, z, mean, span };
}

/** By rating cell, the sum of exposure x exp(theta z), and its first two derivatives in theta. */
export class RatedExposure {
  readonly value: Float64Array;
  readonly first: Float64Array;
  readonly second: Float64Array;

  /** @param units The exposure by cell and group. It is read afresh at each update. */
  constructor(private readonly units: Exposures) {
    [this.value, this.first, this.second] = [0, 1, 2].map(() => new Float64Array(units.start.length - 1));
  }

  update({ of, z }: Exponents, theta: number): void {
    const { start, group, exposure } = this.units;
    const ratio = z.map((score) => Math.exp(theta * score));
    for (let cell = 0, unit = 0; cell < this.value.length; cell++) {
      let value = 0;
      let first = 0;
      let second = 0;
      for (const end = start[cell + 1]; unit < end; unit++) {
        const level = of[group[unit]];
        const rated = exposure[unit] * ratio[level];
        value += rated;
        first += rated * z[level];
        second += rated * z[level] * z[level];
      }
      this.value[cell] = value;
      this.first[cell] = first;
      this.second[cell] = second;
    }
  }
}

/** An exponential score on some data. NB2 works on its own tally, and leaves `rated` alone. */
export interface Exponential {
  exponents: Exponents;
  rated: RatedExposure;
}
