/** The one interface to a law of the frequency L, given which claims are Poisson. */

/** What N(years) = claims says. */
export interface Posterior {
  /** ln P(N(years) = claims) */
  logProbability: number;
  /** E[L | N(years) = claims] */
  mean: number;
}

export interface Point {
  frequency: number;
  weight: number;
}

/** Where a density is high, and over what width it changes, on the axis u of its continuum. */
export interface Bump {
  centre: number;
  width: number;
}

/** A continuous law on the axis u, where L = floor + scale exp(u). */
export interface Continuum {
  floor: number;
  scale: number;
  /** The density times exp(logFactor), which holds where either alone is out of range. */
  density(u: number, logFactor?: number): number;
  /** Near the floor, the density of L goes as (L - floor)^(power - 1). */
  power: number;
  /** The log of the point mass at the floor, where there is one. */
  logAtom?: number;
  /** The probability below a u at which L - floor is negligible, with any point mass at the floor. */
  below(u: number): number;
  bumps: Bump[];
}

export interface Law {
  readonly mean: number;
  /** One entry for each number of claims. */
  posteriors(years: number, claims: readonly number[]): Posterior[];
  /** ln E[exp(w L) | N(years) = claims], accurate in relative terms as w goes to 0. Infinity where there is none. */
  logTilts(years: number, claims: readonly number[], w: number): number[];
  /** Roughly the arithmetic in one of the two calls above. */
  steps(claims: readonly number[]): number;
  /** The law as quadrature needs it. */
  spread(): Point[] | Continuum;
}

/**
 * Two points with the mean, variance and third moment of a law that is too narrow to integrate as a density, or
 * undefined if it is not. The arguments are cumulants of L / mean; the error is of the order of the fourth moment.
 */
export function narrowSpread(mean: number, second: number, third: number, fourth: number): Point[] | undefined {
  if (fourth + 3 * second * second > 1e-16) return undefined;
  if (second < 1e-40) return [{ frequency: mean, weight: 1 }];
  const skew = third / second;
  const up = (skew + Math.sqrt(skew * skew + 4 * second)) / 2;
  const down = second / up;
  return [
    { frequency: mean * (1 - down), weight: up / (up + down) },
    { frequency: mean * (1 + up), weight: down / (up + down) },
  ];
}
