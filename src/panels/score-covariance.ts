/**
 * Boucher and Pigeon, proposition 3.4: Cov(N_t, N_(t + lag)) given the level at t. With h(m) the mean claims lag - 1
 * years after level m, it is the sum over n of (n - mean) P(n) h(level after n claims). Summed by parts, that is the sum
 * of (mean + excess n) P(n) [h(level after n + 1) - h(level after n)], which ends where claims reach the top level.
 */
import { dot } from "../numerics/vectors.js";
import type { ScoreChain } from "./score-chain.js";

/** By lag from 0, which is the variance, and then by level. */
export function scoreCovariances({ next, means, excesses, chances, moves }: ScoreChain, longest: number): number[][] {
  const weights = chances.map(({ exactly }, i) => exactly.map((chance, n) => (means[i] + excesses[i] * n) * chance));
  const byLag = [means.map((mean, i) => mean * (1 + excesses[i]))];
  const ahead = Float64Array.from(means);
  for (let lag = 1; lag <= longest; lag++) {
    const rises = (row: number[]): number[] => row.slice(1).map((to, n) => ahead[to] - ahead[row[n]]);
    byLag.push(next.map((row, i) => dot(rises(row), weights[i])));
    // Only differences of h matter. Taking its common part out keeps them exact at long lags.
    const later = moves.map((row) => dot(row, ahead));
    ahead.set(later.map((mean) => mean - later[0]));
  }
  return byLag;
}
