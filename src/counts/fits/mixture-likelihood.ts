/** The likelihood of a discrete mixture of Poisson laws, its directional derivative, and its nearest maximum. */
import { gammaLower } from "../../numerics/incomplete-gamma.js";
import { maximise, type Objective } from "../../numerics/newton.js";
import { findRoot } from "../../numerics/root.js";
import { logPoisson } from "../../numerics/special.js";
import { addScaled, dot, sum } from "../../numerics/vectors.js";
import type { Counts } from "../counts.js";
import type { Point } from "../law.js";

export interface Peak {
  frequency: number;
  /** The rate at which the log-likelihood rises as weight moves to this frequency. */
  slope: number;
}

const poisson = (k: number, frequency: number): number => (k < 0 ? 0 : Math.exp(logPoisson(k, frequency)));

/** Sorted by frequency, without empty points, and with weights that sum to 1. */
export function tidied(points: Point[]): Point[] {
  const total = sum(points.map(({ weight }) => weight));
  return points
    .filter(({ weight }) => weight > 0)
    .map(({ frequency, weight }) => ({ frequency, weight: weight / total }))
    .sort((a, b) => a.frequency - b.frequency);
}

export class MixtureLikelihood {
  /** The claim counts that some policy has, and how many policies have each. */
  readonly claims: number[];
  readonly policies: number[];
  readonly total: number;
  /** No point of the maximum lies beyond this, unless an open class draws one to infinity. */
  readonly highest: number;
  private readonly open: number;
  private readonly grid: { frequency: number; rates: Float64Array }[];

  constructor({ policies, censored }: Counts) {
    this.claims = [...policies.keys()].filter((k) => policies[k] > 0);
    this.policies = this.claims.map((k) => policies[k]);
    this.total = sum(policies);
    this.open = censored ? policies.length - 1 : -1;
    const most = this.claims[this.claims.length - 1];
    this.highest = most === this.open ? (Math.sqrt(most) + 6) ** 2 : most;
    // A Poisson law is about 1/2 wide on the scale of the square root, wherever it stands.
    const steps = 200 + Math.ceil(10 * Math.sqrt(this.highest));
    this.grid = Array.from({ length: steps + 1 }, (_, i) => {
      const frequency = this.highest * (i / steps) ** 2;
      return { frequency, rates: this.kernel(frequency, 1) };
    });
  }

  /** The probability of each class at one frequency, or its first or second derivative there. */
  kernel(frequency: number, order: 0 | 1 | 2 = 0): Float64Array {
    const exact = (k: number, n: number): number => (n ? exact(k - 1, n - 1) - exact(k, n - 1) : poisson(k, frequency));
    const tail = (k: number): number => (order ? exact(k - 1, order - 1) : gammaLower(k, frequency));
    const values = new Float64Array(this.claims.length);
    this.claims.forEach((k, i) => (values[i] = k === this.open ? tail(k) : exact(k, order)));
    return values;
  }

  probabilities(points: readonly Point[]): Float64Array {
    const mixed = new Float64Array(this.claims.length);
    for (const { frequency, weight } of points) addScaled(mixed, weight, this.kernel(frequency));
    return mixed;
  }

  value(points: readonly Point[]): number {
    return dot(this.policies, this.probabilities(points).map(Math.log));
  }

  /** Every local maximum of the directional derivative, which is the sum of n_k f_k(frequency) / P_k, less the policies. */
  peaks(points: readonly Point[]): Peak[] {
    const pull = this.probabilities(points).map((probability, i) => this.policies[i] / probability);
    const rates = this.grid.map((node) => dot(pull, node.rates));
    const frequencies = [...(rates[0] <= 0 ? [0] : []), ...(rates[rates.length - 1] > 0 ? [this.highest] : [])];
    for (let i = 1; i < rates.length; i++) {
      if (!(rates[i - 1] > 0 && rates[i] <= 0)) continue;
      const rate = (frequency: number): number => dot(pull, this.kernel(frequency, 1));
      frequencies.push(findRoot(rate, this.grid[i - 1].frequency, this.grid[i].frequency, 1e-14 * this.total));
    }
    return frequencies.map((frequency) => ({ frequency, slope: dot(pull, this.kernel(frequency)) - this.total }));
  }

  gap(points: readonly Point[]): number {
    return Math.max(0, ...this.peaks(points).map(({ slope }) => slope));
  }

  /**
   * The nearest maximum with as many points. Charging one unit of likelihood a policy for each unit of weight makes
   * the weights sum to 1 there, with no constraint. The coordinates are frequency, weight, frequency, weight, ...
   */
  polish(points: readonly Point[]): Point[] {
    const size = 2 * points.length;
    const shares = this.policies.map((n) => n / this.total);
    const unpack = (x: Float64Array): Point[] => points.map((_, j) => ({ frequency: x[2 * j], weight: x[2 * j + 1] }));
    const objective: Objective = (x, gradient, information) => {
      const trial = unpack(x);
      const mixed = this.probabilities(trial);
      const pull = mixed.map((probability, i) => shares[i] / probability);
      const columns = trial.flatMap(({ frequency, weight }, j) => {
        const [level, rate] = [this.kernel(frequency), this.kernel(frequency, 1)];
        gradient[2 * j] = weight * dot(pull, rate);
        gradient[2 * j + 1] = dot(pull, level) - 1;
        information[2 * j * size + 2 * j] = -weight * dot(pull, this.kernel(frequency, 2));
        information[(2 * j + 1) * size + 2 * j] = -dot(pull, rate);
        return [rate.map((r) => weight * r), level].map((column) =>
          column.map((v, i) => (v * Math.sqrt(shares[i])) / mixed[i]),
        );
      });
      for (let a = 0; a < size; a++)
        for (let b = 0; b <= a; b++) information[a * size + b] += dot(columns[a], columns[b]);
      return dot(shares, mixed.map(Math.log)) - sum(trial.map(({ weight }) => weight));
    };
    const start = points.flatMap(({ frequency, weight }) => [frequency, weight]);
    const upper = points.flatMap(() => [this.highest, 2]);
    const search = { lower: new Float64Array(size), upper, allowFlat: true, tolerance: 1e-16, iterations: 400 };
    return tidied(unpack(maximise(objective, start, search).point));
  }
}
