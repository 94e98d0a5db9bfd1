/** One year in a scale, for policies whose claims are Poisson. The columns of its rules count the year's points. */
import type { ClaimType } from "../counts/model.js";
import { gammaLower } from "../numerics/incomplete-gamma.js";
import { logPoisson } from "../numerics/special.js";
import { sum } from "../numerics/vectors.js";
import type { Scale } from "./scale.js";

/** The chances of exactly k points, and of k or more. Neither is found by subtraction. */
export interface Chances {
  exactly: Float64Array;
  atLeast: Float64Array;
  /** Chances from this count on are negligible. */
  end: number;
  /** Chances, shares and their products below this are passed over. */
  negligible: number;
}

/** The derivatives of those chances with respect to ln(frequency). */
export type Slopes = Pick<Chances, "exactly" | "atLeast">;

const ONE_POINT: ClaimType[] = [{ points: 1, share: 1 }];

/** The types of claim that happen and score. */
function scoring(types = ONE_POINT): ClaimType[] {
  return types.filter(({ points, share }) => points > 0 && share > 0);
}

function poissonChances(frequency: number, most: number, negligible: number): Chances {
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

/**
 * Sums over the number n of claims that score. Their total is followed claim by claim, and what reaches `most` is
 * gathered there, so the tail too is a sum of positive terms.
 */
function compoundChances(frequency: number, most: number, negligible: number, types: ClaimType[]): Chances {
  const scored = sum(types.map(({ share }) => share));
  const claims = poissonChances(frequency * scored, most, negligible);
  const exactly = new Float64Array(most + 1);
  const atLeast = new Float64Array(most + 1);
  /** The law of the points of n claims. */
  const total = new Float64Array(most + 1).fill(1, 0, 1);
  for (let n = 0; n < Math.min(most, claims.end); n++) {
    atLeast[most] += claims.exactly[n] * total[most];
    for (let k = most - 1; k >= n; k--) {
      const chance = total[k];
      if (chance === 0) continue;
      exactly[k] += claims.exactly[n] * chance;
      total[k] = 0;
      for (const { points, share } of types) total[Math.min(most, k + points)] += chance * (share / scored);
    }
  }
  atLeast[most] += claims.atLeast[most];
  for (let k = most - 1; k >= 0; k--) atLeast[k] = atLeast[k + 1] + exactly[k];
  let end = most + 1;
  while (end > 1 && atLeast[end - 1] < negligible) end--;
  return { exactly: exactly.fill(0, end), atLeast: atLeast.fill(0, end), end, negligible };
}

/** The chances of a year's points: `exactly` below `most`, and `atLeast` up to it. Pass the model's `types`. */
export function chancesOf(frequency: number, most: number, types?: ClaimType[], negligible = 1e-200): Chances {
  return types
    ? compoundChances(frequency, most, negligible, scoring(types))
    : poissonChances(frequency, most, negligible);
}

/**
 * The scale without the moves that these types never make, such as that for 1 point where claims score 2 or 4. Such a
 * column repeats one that can happen, so the rules alone tell which levels are reached.
 */
function withPossibleMoves(scale: Scale, types: ClaimType[]): Scale {
  const last = scale.next[0].length - 1;
  const possible = [true];
  for (let k = 1; k < last; k++) possible.push(types.some(({ points }) => possible[k - points]));
  possible[last] = true;
  const columns = possible.map((_, k) => (types.length ? possible.indexOf(true, k) : 0));
  return { ...scale, next: scale.next.map((row) => columns.map((k) => row[k])) };
}

export class Year {
  /** With only the moves that can happen. */
  readonly scale: Scale;
  readonly size: number;
  /** The last column of the rules. */
  readonly most: number;
  /** For each level, the number of points past which more change nothing. */
  readonly last: number[];
  /** The arithmetic in one year for all levels. */
  readonly steps: number;
  /** The scale's rules up to the column `most`, row after row. */
  private readonly rules: Int16Array;

  constructor(
    rules: Scale,
    private readonly types?: ClaimType[],
  ) {
    const scale = (this.scale = types ? withPossibleMoves(rules, scoring(types)) : rules);
    this.size = scale.levels.length;
    this.last = scale.next.map((row) => {
      let k = row.length - 1;
      while (k > 0 && row[k - 1] === row[k]) k--;
      return k;
    });
    this.most = Math.max(...this.last);
    this.rules = new Int16Array(this.size * (this.most + 1));
    for (let level = 0, at = 0; level < this.size; level++) {
      for (let k = 0; k <= this.most; k++) this.rules[at++] = scale.next[level][k];
    }
    this.steps = this.last.reduce((total, k) => total + Math.min(k, 60) + 4, 0);
  }

  chances(frequency: number, negligible?: number): Chances {
    return chancesOf(frequency, this.most, this.types, negligible);
  }

  /** A higher frequency adds claims, and each carries the chance of k points on to k plus its own. */
  slopes(frequency: number, chances: Chances): Slopes {
    const { most } = this;
    const exactly = new Float64Array(most + 1);
    const atLeast = new Float64Array(most + 1);
    for (const { points, share } of scoring(this.types)) {
      for (let k = 0; k < Math.min(most, chances.end); k++) {
        const flow = frequency * share * chances.exactly[k];
        exactly[k] -= flow;
        if (k + points < most) exactly[k + points] += flow;
        for (let passed = Math.min(most, k + points); passed > k; passed--) atLeast[passed] += flow;
      }
    }
    return { exactly, atLeast };
  }

  /** Writes next year's shares to `into`. */
  advance(shares: Float64Array, { exactly, atLeast, negligible }: Chances, into: Float64Array): void {
    const { rules, last, size } = this;
    const width = this.most + 1;
    into.fill(0);
    for (let level = 0; level < size; level++) {
      const share = shares[level];
      if (share <= negligible) continue;
      const row = level * width;
      const stop = last[level];
      let k = 0;
      for (; k < stop && share * atLeast[k] > negligible; k++) into[rules[row + k]] += share * exactly[k];
      if (k === stop) into[rules[row + stop]] += share * atLeast[stop];
    }
  }

  /** The chance of each level next year, from one level. */
  row(level: number, frequency: number, chances = this.chances(frequency)): Float64Array {
    const into = new Float64Array(this.size);
    this.advance(new Float64Array(this.size).fill(1, level, level + 1), chances, into);
    return into;
  }
}
