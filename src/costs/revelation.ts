/**
 * How fast experience reveals what the tariff misses (Pinquet, tables 1 and 2): the coefficients of variation, over a
 * portfolio, of the bonus-malus coefficient and of the a posteriori premium. A coefficient has mean 1, and its
 * variance is the effect's variance times the expected credibility.
 */
import { ensureWithin } from "../limits.js";
import { logPoisson } from "../numerics/special.js";
import { dot, largest, sum } from "../numerics/vectors.js";

export interface Revelation {
  coefficient: number;
  premium: number;
}

/** @param variances The variance of each policy's coefficient. */
function spread(variances: number[], premiums: readonly number[]): Revelation {
  const n = variances.length;
  const mean = sum(premiums) / n;
  const relative = premiums.map((premium) => premium / mean);
  const prior = sum(relative.map((r) => (r - 1) ** 2));
  return {
    coefficient: Math.sqrt(sum(variances) / n),
    premium: Math.sqrt(
      (prior +
        dot(
          relative.map((r) => r * r),
          variances,
        )) /
        n,
    ),
  };
}

/** An endless history has a credibility of 1, so each coefficient has the whole variance of the effect. */
function endless(variance: number, premiums: readonly number[]): Revelation {
  return spread(
    premiums.map(() => variance),
    premiums,
  );
}

export interface Revelations {
  byYear: Revelation[];
  limit: Revelation;
}

export function frequencyRevelation(
  variance: number,
  frequencies: readonly number[],
  years: readonly number[],
): Revelations {
  ensureWithin("steps", 100 * frequencies.length * years.length, "This revelation");
  const byYear = years.map((t) =>
    spread(
      frequencies.map((f) => variance * ((f * t * variance) / (1 + f * t * variance))),
      frequencies,
    ),
  );
  return { byYear, limit: endless(variance, frequencies) };
}

/** E[N / (eta + N)] for a Poisson N, summed outwards from the likeliest count. */
function expectedCredibility(eta: number, mean: number): number {
  if (mean === 0) return 0;
  const peak = Math.max(1, Math.floor(mean));
  const top = Math.exp(logPoisson(peak, mean));
  let total = 0;
  for (let n = peak, chance = top; chance > 1e-17 * top; chance *= mean / ++n) total += (chance * n) / (eta + n);
  for (let n = peak - 1, chance = (top * peak) / mean; n > 0 && chance > 1e-17 * top; chance *= n-- / mean) {
    total += (chance * n) / (eta + n);
  }
  return total;
}

/** The GB2 model, whose effect on the mean cost has the squared coefficient of variation 1 / (delta - 2). */
export function costRevelation(
  delta: number,
  shape: number,
  frequencies: readonly number[],
  years: readonly number[],
  costs: readonly number[],
): Revelations {
  const terms = 30 + 20 * Math.sqrt(largest(frequencies) * largest(years));
  ensureWithin("steps", 10 * terms * frequencies.length * years.length, "This revelation");
  const eta = (delta - 1) / shape;
  const byYear = years.map((t) =>
    spread(
      frequencies.map((f) => expectedCredibility(eta, f * t) / (delta - 2)),
      costs,
    ),
  );
  return { byYear, limit: endless(1 / (delta - 2), costs) };
}
