/**
 * The policies in force in an open book at one Poisson frequency: entries x (I - T diag(1 - lapse))^-1.
 *
 * Levels are eliminated from the worst, as in markov.ts. The chance of leaving a level is the sum of the chances of
 * lapsing and of moving on, so nothing is subtracted, and tiny lapse rates and tiny shares keep their relative accuracy.
 */
import type { ClaimType } from "../counts/model.js";
import { banded, claimFreeCycles, type Band } from "./band.js";
import { addRow, dotRow, scatter } from "./markov.js";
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
    const { into } = this;
    const { states, lowest } = this.band;
    const size = states.length;
    const lapsing = this.renew(frequency);
    const arriving = this.entries.slice();
    const leave = new Float64Array(size);
    /** No state before `earliest[s]` leads to s. */
    const earliest = new Int32Array(size);
    for (let s = size - 1; s >= 0; s--) {
      let from = 0;
      while (from < s && into[s * size + from] === 0) from++;
      earliest[s] = from;
      const source = s * size + from;
      leave[s] = lapsing[s];
      for (let j = lowest[s]; j < s; j++) leave[s] += into[j * size + s];
      addRow(lapsing, from, into, source, s - from, lapsing[s] / leave[s]);
      for (let j = lowest[s]; j < s; j++) {
        const onward = into[j * size + s] / leave[s];
        if (onward === 0) continue;
        arriving[j] += arriving[s] * onward;
        addRow(into, j * size + from, into, source, s - from, onward);
      }
    }
    const held = new Float64Array(size);
    for (let s = 0; s < size; s++) {
      const from = earliest[s];
      held[s] = (arriving[s] + dotRow(held, from, into, s * size + from, s - from)) / leave[s];
    }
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
