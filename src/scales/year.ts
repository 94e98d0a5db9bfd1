/** One year in a scale, for policies whose claims are Poisson. */
import { gammaLower } from "../numerics/incomplete-gamma.js";
import { logPoisson } from "../numerics/special.js";
import type { Scale } from "./scale.js";

/** The chances of exactly k claims, and of k or more. Neither is found by subtraction. */
export interface Chances {
  exactly: Float64Array;
  atLeast: Float64Array;
  /** Chances from this count on are negligible. */
  end: number;
  /** Chances and shares below this are passed over. */
  negligible: number;
}

export function chancesOf(frequency: number, most: number, negligible = 1e-200): Chances {
  const exactly = new Float64Array(most + 1);
  const atLeast = new Float64Array(most + 1);
  let end = 0;
  for (let chance = 0; end <= most; end++) {
    chance = chance > 1e-290 ? (chance * frequency) / end : Math.exp(logPoisson(end, frequency));
    if (chance < negligible && end > frequency) break;
    exactly[end] = chance;
  }
  if (end > most) atLeast[most] = most ? gammaLower(most, frequency) : 1;
  for (let k = Math.min(end, most) - 1; k >= 0; k--) atLeast[k] = atLeast[k + 1] + exactly[k];
  return { exactly, atLeast, end, negligible };
}

export class Year {
  readonly size: number;
  /** The last column of the rules. */
  readonly most: number;
  /** For each level, the number of claims past which more change nothing. */
  readonly last: number[];
  /** The arithmetic in one year for all levels. */
  readonly steps: number;
  /** The scale's rules up to the column `most`, row after row. */
  private readonly rules: Int16Array;

  constructor(readonly scale: Scale) {
    this.size = scale.levels.length;
    this.last = scale.next.map((row) => {
      let k = row.length - 1;
      while (k > 0 && row[k - 1] === row[k]) k--;
      return k;
    });
    this.most = Math.max(...this.last);
    this.rules = new Int16Array(this.size * (this.most + 1));
    scale.next.forEach((row, level) => this.rules.set(row.slice(0, this.most + 1), level * (this.most + 1)));
    this.steps = this.last.reduce((total, k) => total + Math.min(k, 60) + 4, 0);
  }

  chances(frequency: number, negligible?: number): Chances {
    return chancesOf(frequency, this.most, negligible);
  }

  /** Writes next year's shares to `into`. */
  advance(shares: Float64Array, { exactly, atLeast, end, negligible }: Chances, into: Float64Array): void {
    const { rules, last, size } = this;
    const width = this.most + 1;
    into.fill(0);
    for (let level = 0; level < size; level++) {
      const share = shares[level];
      if (share <= negligible) continue;
      const row = level * width;
      const stop = last[level];
      for (let k = Math.min(stop, end) - 1; k >= 0; k--) into[rules[row + k]] += share * exactly[k];
      if (stop < end) into[rules[row + stop]] += share * atLeast[stop];
    }
  }

  /** The chance of each level next year, from one level. */
  row(level: number, frequency: number): Float64Array {
    const into = new Float64Array(this.size);
    this.advance(new Float64Array(this.size).fill(1, level, level + 1), this.chances(frequency), into);
    return into;
  }
}
