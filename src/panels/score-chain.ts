/**
 * A claim score as a Markov chain (Boucher and Pigeon, formula 6). At each level the year's claims have that level's own
 * mean, and the variance mean x (1 + excess): the excess is 0 for Poisson, tau for NB1, and tau x mean for NB2. They
 * are drawn afresh each year, so the level is all that a policy carries forward.
 */
import { log1pOver } from "../numerics/special.js";
import { sum } from "../numerics/vectors.js";
import type { CountFamily, Predictor } from "../regression/fit.js";
import { stepScale } from "../scales/scale.js";
import { chancesOf, Year, type Chances } from "../scales/year.js";
import { familyOf, shapeOf, structureOf } from "./raters.js";
import { relativity, type ScoreShape, type Structure } from "./score.js";

export interface ScoreLaw extends Omit<Structure, "entry"> {
  delta: number;
  shape: ScoreShape;
  family: CountFamily;
  /** 0 for Poisson. */
  tau: number;
}

export function scoreLawOf(fit: Predictor): ScoreLaw {
  const { Delta, Tau } = fit.parameters;
  return { ...structureOf(fit), delta: Delta.value, shape: shapeOf(fit), family: familyOf(fit), tau: Tau?.value ?? 0 };
}

/**
 * P(n + 1) / P(n) is (mean + excess n) / ((1 + excess) (n + 1)). The tail is what the other counts leave of P(N > 0),
 * unless that is so little that digits are lost. Its own series then falls quickly, and is summed.
 */
function negativeBinomialChances(mean: number, excess: number, most: number): Chances {
  const ratio = (n: number): number => (mean + excess * n) / (1 + excess) / (n + 1);
  const [exactly, atLeast] = [new Float64Array(most + 1), new Float64Array(most + 1)];
  let log = -mean * log1pOver(excess);
  const some = -Math.expm1(log);
  for (let n = 0; n <= most; log += Math.log(ratio(n++))) exactly[n] = Math.exp(log);
  let tail = some - sum(exactly.subarray(1, most));
  if (tail < 1e-3 * some) {
    tail = 0;
    for (let n = most, term = exactly[most]; term > 1e-17 * tail + 1e-300; term *= ratio(n++)) tail += term;
  }
  atLeast[most] = tail;
  for (let n = most - 1; n >= 0; n--) atLeast[n] = atLeast[n + 1] + exactly[n];
  return { exactly, atLeast, end: most + 1, negligible: 1e-200 };
}

/** Its lists are by level, from index 0. */
export class ScoreChain {
  /** The index of the level after each number of claims. */
  readonly next: number[][];
  readonly means: number[];
  readonly excesses: number[];
  readonly chances: Chances[];
  /** The transition matrix, from-level down. */
  readonly moves: Float64Array[];

  /** @param frequency The yearly mean at level 1. */
  constructor({ levels, jump, delta, shape, family, tau }: ScoreLaw, frequency: number) {
    const year = new Year(stepScale(levels, 1, jump));
    this.next = year.scale.next;
    this.means = this.next.map((_, i) => frequency * relativity(delta, i + 1, shape));
    this.excesses = this.means.map((mean) => (family === "nb2" ? tau * mean : tau));
    this.chances = this.means.map((mean, i) =>
      tau && mean ? negativeBinomialChances(mean, this.excesses[i], year.most) : chancesOf(mean, year.most),
    );
    this.moves = this.means.map((mean, i) => year.row(i, mean, this.chances[i]));
  }
}
