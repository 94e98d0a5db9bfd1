/** The steady state of one scale at any Poisson frequency. What does not depend on the frequency is worked out once. */
import type { ClaimType } from "../counts/model.js";
import { banded, claimFreeCycles, type Band } from "./band.js";
import { closedClasses, onlyClass, scatter, steadyState } from "./markov.js";
import type { Scale } from "./scale.js";
import { Year } from "./year.js";

export class Chain {
  readonly year: Year;
  /** The arithmetic in one steady state. */
  readonly steps: number;
  private readonly cycles: number[][];
  /** The closed class. */
  private readonly band: Band;
  private readonly into: Float64Array;
  private rates?: Float64Array;

  constructor(given: Scale, types?: ClaimType[]) {
    this.year = new Year(given, types);
    const { scale } = this.year;
    const rules = scale.next.map((row, level) => row.slice(0, this.year.last[level] + 1));
    this.cycles = claimFreeCycles(scale);
    this.band = banded(this.year, onlyClass(closedClasses(rules), scale.levels), this.cycles);
    this.steps = this.band.steps;
    this.into = new Float64Array(this.band.states.length ** 2);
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
    return scatter(values, this.band.states, this.year.size);
  }

  private solve(frequency: number, rates?: Float64Array, negligible?: number): ReturnType<typeof steadyState> {
    const size = this.band.states.length;
    const chances = this.year.chances(frequency, negligible);
    const { exactly, atLeast, end } = chances;
    const slopes = rates && this.year.slopes(frequency, chances);
    // A claim-free year must stay possible, or the chain would fall apart at frequencies in the hundreds.
    exactly[0] = Math.max(exactly[0], 1e-200);
    const into = this.into.fill(0);
    rates?.fill(0);
    for (let s = 0; s < size; s++) {
      const row = this.band.targets[s];
      const last = row.length - 1;
      for (let k = 0, stop = Math.min(last, end); k < stop; k++) {
        into[row[k] * size + s] += exactly[k];
        if (slopes) rates[row[k] * size + s] += slopes.exactly[k];
      }
      into[row[last] * size + s] += atLeast[last];
      if (slopes) rates[row[last] * size + s] += slopes.atLeast[last];
    }
    return steadyState({ links: this.band.links, into, rates });
  }

  /** With no claims at all, a policy ends in a cycle of claim-free years: the only one, or the one that entry leads to. */
  private claimFreeShares(): Float64Array {
    const { next, levels, entry } = this.year.scale;
    const settled = entry === undefined ? undefined : levels.reduce<number>((level) => next[level][0], entry);
    const reached = this.cycles.filter((cycle) => settled === undefined || cycle.includes(settled));
    const cycle = onlyClass(reached, levels, " at a frequency of 0");
    return scatter(new Float64Array(cycle.length).fill(1 / cycle.length), cycle, levels.length);
  }
}
