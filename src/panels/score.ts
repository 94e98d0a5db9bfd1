/**
 * The claim score (Boucher and Pigeon, section 3): a -1/+jump scale whose level l has the relativity 1 + delta (l - 1)
 * or, in its exponential shape, exp(delta (l - 1)).
 */
import { ensureWithin } from "../limits.js";
import { addScaled, dot, largest } from "../numerics/vectors.js";
import { stepScale, type Scale } from "../scales/scale.js";
import { chancesOf, Year } from "../scales/year.js";

export type ScoreShape = "linear" | "exponential";

/** Levels are numbered from 1. */
export interface Structure {
  levels: number;
  jump: number;
  entry: number;
}

/** Proposition 3.3: years of which nothing is known were most likely claim-free. */
export function firstLevel(entry: number, unknownYears: number): number {
  return Math.max(1, entry - unknownYears);
}

/** Formula 2. */
export function levelAfter({ levels, jump }: Omit<Structure, "entry">, level: number, claims: number): number {
  return claims ? Math.min(levels, level + jump * claims) : Math.max(1, level - 1);
}

export function relativity(delta: number, level: number, shape: ScoreShape = "linear"): number {
  return shape === "linear" ? 1 + delta * (level - 1) : Math.exp(delta * (level - 1));
}

/** The score as a scale, with a premium of 100 at level 1. */
export function scoreScale({ levels, jump, entry }: Structure, delta: number, shape: ScoreShape): Scale {
  const scale = stepScale(levels, 1, jump);
  return { ...scale, entry: entry - 1, premiums: scale.levels.map((_, i) => 100 * relativity(delta, i + 1, shape)) };
}

/**
 * Proposition 3.4: Cov(N_t, N_(t + lag)) given the level at t, for Poisson claims, for each pair of `from` and `lags`.
 * With h(m) the mean claims lag - 1 years after level m, it is the sum over n of (n - mean) P(n) h(next level), which
 * equals mean x E[h(level after n + 1 claims) - h(level after n)]. Lag 0 gives the variance.
 */
export function scoreCovariances(
  { levels, jump }: Omit<Structure, "entry">,
  delta: number,
  frequency: number,
  from: readonly number[],
  lags: readonly number[],
): number[] {
  const year = new Year(stepScale(levels, 1, jump));
  const { next } = year.scale;
  ensureWithin("steps", 3 * levels ** 2 * largest(lags), "This range of lags");
  const means = next.map((_, i) => frequency * relativity(delta, i + 1));
  const moves = means.map((mean, i) => year.row(i, mean));
  const chances = means.map((mean) => chancesOf(mean, year.most).exactly);
  const byLag = [means];
  const ahead = Float64Array.from(means);
  for (let lag = 1; lag <= largest(lags); lag++) {
    byLag.push(
      next.map(
        (row, i) =>
          means[i] *
          dot(
            row.slice(1).map((to, n) => ahead[to] - ahead[row[n]]),
            chances[i],
          ),
      ),
    );
    ahead.set(moves.map((row) => dot(row, ahead)));
    // Only differences of h matter. Taking its common part out keeps them exact at long lags.
    addScaled(
      ahead,
      -ahead[0],
      means.map(() => 1),
    );
  }
  return from.map((level, i) => byLag[lags[i]][level - 1]);
}
