/**
 * The steady state of a fitted claim score, in which a policy's frequency rises with its level. Each a priori class has a
 * chain of its own. A level's frequency and moves are the means over the policies that settle there, so the book's shares
 * are the steady state of the book's matrix too.
 */
import type { Point } from "../counts/law.js";
import { ensureWithin } from "../limits.js";
import { addScaled, dot, sequence, sum } from "../numerics/vectors.js";
import { matrixSteadyState } from "../scales/markov.js";
import { ScoreChain, type ScoreLaw } from "./score-chain.js";
import { relativity } from "./score.js";

export interface SettledLevel {
  relativity: number;
  frequency: number;
  share: number;
  /** The chance of each level next year. */
  moves: Float64Array;
}

/** Premiums are 100 at level 1. */
export interface ScoreDynamics {
  meanPremium: number;
  /** Each policy counts by its frequency at level 1. */
  byTariff: number;
  /** If claims were Poisson, at the frequency of level 1 throughout. */
  atFixedFrequency: number;
  meanFrequency: number;
  levels: SettledLevel[];
}

function steadyShares({ moves }: ScoreChain): Float64Array {
  return matrixSteadyState(
    moves.map((row) => Array.from(row)),
    sequence(1, moves.length),
  );
}

/** @param classes Their frequencies at level 1, above 0, with weights that sum to 1. */
export function scoreDynamics(law: ScoreLaw, classes: readonly Point[]): ScoreDynamics {
  const size = law.levels;
  ensureWithin("steps", classes.length * size ** 2 * (size + 500), "The steady state of this score");
  const relativities = sequence(1, size).map((level) => relativity(law.delta, level, law.shape));
  const [shares, fixed, held, claims] = sequence(1, 4).map(() => new Float64Array(size));
  const flows = relativities.map(() => new Float64Array(size));
  let meanFrequency = 0;
  for (const { frequency, weight } of classes) {
    const chain = new ScoreChain(law, frequency);
    const own = steadyShares(chain);
    addScaled(shares, weight, own);
    addScaled(fixed, weight, steadyShares(new ScoreChain({ ...law, delta: 0, tau: 0 }, frequency)));
    meanFrequency += weight * dot(own, chain.means);
    own.forEach((share, i) => {
      // A level whose share underflows still has a frequency and moves.
      const mass = weight * Math.max(share, 1e-150);
      held[i] += mass;
      claims[i] += mass * chain.means[i];
      addScaled(flows[i], mass, chain.moves[i]);
    });
  }
  return {
    meanPremium: 100 * dot(shares, relativities),
    byTariff: (100 * meanFrequency) / sum(classes.map(({ frequency, weight }) => frequency * weight)),
    atFixedFrequency: 100 * dot(fixed, relativities),
    meanFrequency,
    levels: flows.map((row, i) => ({
      relativity: relativities[i],
      frequency: claims[i] / held[i],
      share: shares[i],
      moves: row.map((flow) => flow / held[i]),
    })),
  };
}

/** Frequencies this close in their logarithm make one class, at their mean. The error is of the order of its square. */
const GRAIN = 1e-3;

/** The rows of a book as classes, weighted by exposure. */
export function frequencyClasses(rates: Float64Array, exposure: Float64Array): Point[] {
  const pools = new Map<number, { years: number; claims: number }>();
  rates.forEach((rate, row) => {
    if (!exposure[row]) return;
    const key = Math.round(Math.log(rate) / GRAIN);
    const pool = pools.get(key) ?? { years: 0, claims: 0 };
    pool.years += exposure[row];
    pool.claims += exposure[row] * rate;
    pools.set(key, pool);
  });
  const total = sum(exposure);
  return Array.from(pools.values(), ({ years, claims }) => ({ frequency: claims / years, weight: years / total }));
}
