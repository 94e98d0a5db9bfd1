/**
 * The policies in force in an open book at one Poisson frequency: entries x (I - T diag(1 - lapse))^-1.
 * Lapses leak from the chain. Nothing is subtracted, so tiny lapse rates and tiny shares keep their relative accuracy.
 */
import type { ClaimType } from "../counts/model.js";
import { banded, claimFreeCycles, type Band } from "./band.js";
import { visits } from "./elimination.js";
import { scatter } from "./markov.js";
import type { Scale } from "./scale.js";
import { Year } from "./year.js";

/** The levels that new policies can come to. */
function reachable({ next }: Scale, entries: ArrayLike<number>): number[] {
  const reached = new Set([...next.keys()].filter((level) => entries[level] > 0));
  for (const level of reached) for (const target of next[level]) reached.add(target);
  return [...reached].sort((a, b) => a - b);
}

export class OpenChain {
  /** The arithmetic at one frequency. */
  readonly steps: number;
  private readonly year: Year;
  private readonly band: Band;
  /** These two are by position in the band. */
  private readonly lapses: Float64Array;
  private readonly entries: Float64Array;
  /** The chance of going from i to j and staying in force is at `j * size + i`. */
  private readonly into: Float64Array;

  /** Both lists have a value for each level, and every lapse rate is above 0. */
  constructor(given: Scale, lapses: ArrayLike<number>, entries: ArrayLike<number>, types?: ClaimType[]) {
    this.year = new Year(given, types);
    const { scale } = this.year;
    this.band = banded(this.year, reachable(scale, entries), claimFreeCycles(scale));
    this.steps = this.band.steps;
    this.lapses = Float64Array.from(this.band.states, (level) => lapses[level]);
    this.entries = Float64Array.from(this.band.states, (level) => entries[level]);
    this.into = new Float64Array(this.band.states.length ** 2);
  }

  /** The policies at each level, for each policy that enters in a year. */
  policies(frequency: number): Float64Array {
    const { states, links } = this.band;
    const held = visits({ links, into: this.into, leaks: this.renew(frequency) }, this.entries);
    return scatter(held, states, this.year.size);
  }

  /** Fills `into` for one renewal, and gives the chance that a policy in each state lapses at it. */
  private renew(frequency: number): Float64Array {
    const { lapses } = this;
    const size = lapses.length;
    const { exactly, atLeast, end } = this.year.chances(frequency);
    const into = this.into.fill(0);
    const lapsing = new Float64Array(size);
    for (let s = 0; s < size; s++) {
      const row = this.band.targets[s];
      const last = row.length - 1;
      for (let k = 0; k <= last && k < end; k++) {
        const chance = k < last ? exactly[k] : atLeast[k];
        into[row[k] * size + s] += chance * (1 - lapses[row[k]]);
        lapsing[s] += chance * lapses[row[k]];
      }
    }
    return lapsing;
  }
}
