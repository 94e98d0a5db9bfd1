/** The steady state of one scale at any Poisson frequency. What does not depend on the frequency is worked out once. */
import { closedClasses, onlyClass, scatter, steadyState } from "./markov.js";
import type { Scale } from "./scale.js";
import { Year } from "./year.js";

/** Claim-free years from each level until its path closes on itself. */
function claimFreeDepths({ next }: Scale, cycles: number[][]): number[] {
  const depths = new Array<number>(next.length).fill(-1);
  for (const level of cycles.flat()) depths[level] = 0;
  const depthOf = (level: number): number =>
    depths[level] < 0 ? (depths[level] = 1 + depthOf(next[level][0])) : depths[level];
  return next.map((_, level) => depthOf(level));
}

export class Chain {
  readonly year: Year;
  /** The arithmetic in one steady state. */
  readonly steps: number;
  /** The cycles of claim-free years: nearly always one, the best level alone. */
  private readonly cycles: number[][];
  /** The closed class, best level first. Eliminating from the other end keeps the work near levels squared. */
  private readonly states: number[];
  /** The rules within the closed class, by position in `states`. */
  private readonly targets: number[][];
  private readonly lowest: number[];
  private readonly into: Float64Array;
  private rates?: Float64Array;

  constructor(readonly scale: Scale) {
    this.year = new Year(scale);
    const rules = scale.next.map((row, level) => row.slice(0, this.year.last[level] + 1));
    this.cycles = closedClasses(rules.map((row) => [row[0]]));
    const depths = claimFreeDepths(scale, this.cycles);
    this.states = onlyClass(closedClasses(rules), scale.levels).sort((a, b) => depths[a] - depths[b]);
    const position = new Array<number>(rules.length);
    this.states.forEach((level, s) => (position[level] = s));
    this.targets = this.states.map((level) => rules[level].map((next) => position[next]));
    this.lowest = this.targets.map((row) => Math.min(...row));
    for (let s = this.lowest.length - 2; s >= 0; s--) this.lowest[s] = Math.min(this.lowest[s], this.lowest[s + 1]);
    this.steps = this.lowest.reduce((total, first, s) => total + s * (4 + Math.max(0, s - first)), 0);
    this.into = new Float64Array(this.states.length ** 2);
  }

  /** The share of each level. */
  shares(frequency: number): Float64Array {
    return frequency === 0 ? this.claimFreeShares() : this.everywhere(this.solve(frequency).shares);
  }

  /**
   * The shares, and their derivatives with respect to ln(frequency). They serve means, in which a tiny share needs no
   * relative accuracy. So where claim-free years alone hold the chain together, chances under 1e-40 are passed over.
   */
  sharesWithRates(frequency: number): { shares: Float64Array; rates: Float64Array } {
    if (frequency === 0) return { shares: this.claimFreeShares(), rates: new Float64Array(this.year.size) };
    this.rates ??= new Float64Array(this.into.length);
    const negligible = this.cycles.length === 1 ? 1e-40 * Math.min(1, frequency) : undefined;
    const { shares, rates } = this.solve(frequency, this.rates, negligible);
    return { shares: this.everywhere(shares), rates: this.everywhere(rates) };
  }

  private everywhere(values: Float64Array): Float64Array {
    return scatter(values, this.states, this.year.size);
  }

  private solve(frequency: number, rates?: Float64Array, negligible?: number): ReturnType<typeof steadyState> {
    const size = this.states.length;
    const { exactly, atLeast, end } = this.year.chances(frequency, negligible);
    // A claim-free year must stay possible, or the chain would fall apart at frequencies in the hundreds.
    exactly[0] = Math.max(exactly[0], 1e-200);
    const into = this.into.fill(0);
    rates?.fill(0);
    for (let s = 0; s < size; s++) {
      const row = this.targets[s];
      const last = row.length - 1;
      for (let k = 0, stop = Math.min(last, end); k < stop; k++) {
        into[row[k] * size + s] += exactly[k];
        if (rates) rates[row[k] * size + s] += (k - frequency) * exactly[k];
      }
      into[row[last] * size + s] += atLeast[last];
      if (rates && last) rates[row[last] * size + s] += frequency * exactly[last - 1];
    }
    return steadyState({ size, into, rates, lowest: this.lowest });
  }

  /** With no claims at all, a policy ends in a cycle of claim-free years: the only one, or the one that entry leads to. */
  private claimFreeShares(): Float64Array {
    const { next, levels, entry } = this.scale;
    const settled = entry === undefined ? undefined : levels.reduce<number>((level) => next[level][0], entry);
    const reached = this.cycles.filter((cycle) => settled === undefined || cycle.includes(settled));
    const cycle = onlyClass(reached, levels, " at a frequency of 0");
    return scatter(new Float64Array(cycle.length).fill(1 / cycle.length), cycle, levels.length);
  }
}
