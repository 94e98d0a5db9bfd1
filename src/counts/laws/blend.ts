/** A weighted blend of laws: a discrete mixture, or a portfolio of a priori classes. */
import { logSumExp } from "../../numerics/special.js";
import { dot, sum } from "../../numerics/vectors.js";
import type { Law, Posterior } from "../law.js";

export interface Part {
  law: Law;
  weight: number;
}

/** The parts are integrated one by one, so the blend itself has no spread. */
export type CountLaw = Omit<Law, "spread">;

export function blendLaw(parts: readonly Part[]): CountLaw {
  /** Bayes' rule in logs: the probability of the history, and the log of each part's share of it. */
  function weigh(posteriors: Posterior[][], i: number): { logProbability: number; logShares: number[] } {
    const logJoint = parts.map(({ weight }, j) => Math.log(weight) + posteriors[j][i].logProbability);
    const logProbability = logSumExp(logJoint);
    return { logProbability, logShares: logJoint.map((value) => value - logProbability) };
  }

  return {
    mean: sum(parts.map(({ law, weight }) => weight * law.mean)),
    posteriors(years, claims) {
      const posteriors = parts.map(({ law }) => law.posteriors(years, claims));
      return claims.map((_, i) => {
        const { logProbability, logShares } = weigh(posteriors, i);
        const shares = logShares.map(Math.exp);
        const means = posteriors.map((list) => list[i].mean);
        return { logProbability, mean: dot(shares, means) / sum(shares) };
      });
    },
    logTilts(years, claims, w) {
      const posteriors = parts.map(({ law }) => law.posteriors(years, claims));
      const allTilts = parts.map(({ law }) => law.logTilts(years, claims, w));
      return claims.map((_, i) => {
        const { logShares } = weigh(posteriors, i);
        const tilts = allTilts.map((list) => list[i]);
        const excess = dot(logShares.map(Math.exp), tilts.map(Math.expm1));
        return Math.abs(excess) < 0.5 ? Math.log1p(excess) : logSumExp(tilts.map((tilt, j) => tilt + logShares[j]));
      });
    },
    steps: (claims) => 2 * sum(parts.map(({ law }) => law.steps(claims))),
  };
}
