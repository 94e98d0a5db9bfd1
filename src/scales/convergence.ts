/** How long a portfolio takes from entry to come near its steady state. */
import type { Point } from "../counts/law.js";
import { LIMITS } from "../limits.js";
import { addScaled, sum } from "../numerics/vectors.js";
import { entryShares } from "./walk.js";
import type { Year } from "./year.js";

/** A frequency of a quadrature rule, with its own steady state. */
export interface SteadyPoint extends Point {
  steady: Float64Array;
}

const CONVERGED = 0.01;

/** The least share of the portfolio that a walk follows through one move. */
const [ROUGH, FINE] = [1e-9, 1e-14];

function distance(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += Math.abs(a[i] - b[i]);
  return total / 2;
}

/**
 * Walks every frequency from entry, and gives the portfolio's gap to the steady state year by year. One that is near
 * its own steady state is dropped, as under one frequency the gap never grows again. Moves of less than `grain` are
 * passed over. The true gap is within `doubt`, which adds up what these two can have changed.
 */
function* gaps(year: Year, points: SteadyPoint[], grain: number): Generator<{ gap: number; doubt: number }> {
  let cohorts = points.map(({ frequency, weight, steady }) => ({
    weight,
    steady,
    chances: year.chances(frequency, Math.min(1e-4, grain / weight)),
    shares: entryShares(year.scale),
  }));
  let [spare, goal]: Float64Array[] = [new Float64Array(year.size), new Float64Array(year.size)];
  const now = new Float64Array(year.size);
  let dropped = 0;
  for (let elapsed = 0; elapsed <= LIMITS.scaleYears.most; elapsed++) {
    if (elapsed % 16 === 0) {
      cohorts = cohorts.filter(({ weight, shares, steady }) => {
        const lost = Math.abs(1 - sum(shares)) / 2;
        const gap = distance(shares, steady);
        if (weight * (gap - lost) > 1e4 * grain) return true;
        dropped += weight * (gap + lost);
        return false;
      });
      goal = new Float64Array(year.size);
      for (const { weight, steady } of cohorts) addScaled(goal, weight, steady);
    }
    now.fill(0);
    for (const cohort of cohorts) {
      addScaled(now, cohort.weight, cohort.shares);
      year.advance(cohort.shares, cohort.chances, spare);
      [cohort.shares, spare] = [spare, cohort.shares];
    }
    yield { gap: distance(now, goal), doubt: dropped + Math.abs(sum(goal) - sum(now)) / 2 };
  }
}

/** A rough walk gives the answer unless some year's gap is too close to call. */
export function yearsToConverge(year: Year, points: SteadyPoint[], grain = ROUGH): number | undefined {
  let elapsed = 0;
  for (const { gap, doubt } of gaps(year, points, grain)) {
    if (grain > FINE && Math.abs(gap - CONVERGED) <= doubt) return yearsToConverge(year, points, FINE);
    if (gap < CONVERGED) return elapsed;
    elapsed++;
  }
  return undefined;
}
