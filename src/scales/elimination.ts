/**
 * The elimination of Grassmann, Taksar and Heyman, from the last state to the first. The chance of leaving a state is
 * summed and never taken as 1 - P(stay), so tiny chances keep their relative accuracy, and periodic chains need no care.
 */
import { sequence } from "../numerics/vectors.js";

/** The earlier states that a state may be linked with, once the later ones are eliminated. */
export interface Links {
  /** Those that lead to it, as stretches: start, end, start, end, ... An end is not included. */
  sources: number[];
  /** Those that it leads to. */
  exits: number[];
}

/** The links of a state that any earlier one may lead to, and that leads no lower than `lowest`. */
export function linksDownTo(lowest: number, state: number): Links {
  const exits: number[] = [];
  for (let exit = lowest; exit < state; exit++) exits.push(exit);
  return { sources: [0, state], exits };
}

export function allLinks(size: number): Links[] {
  return sequence(0, size - 1).map((state) => linksDownTo(0, state));
}

export interface Flows {
  links: Links[];
  /** The probability of going from i to j is at `j * size + i`. */
  into: Float64Array;
  /** The derivative of each probability, laid out alike, where derivatives are wanted. */
  rates?: Float64Array;
  /** The probability of leaving the chain for good from each state, where that can happen. */
  leaks?: Float64Array;
}

/** Adds `factor` times some stretches of one row of a flat matrix to the same stretches of a row of another. */
export function addRow(
  to: Float64Array,
  target: number,
  from: Float64Array,
  source: number,
  stretches: number[],
  factor: number,
): void {
  for (let n = 0; n < stretches.length; n += 2) {
    for (let i = stretches[n], end = stretches[n + 1]; i < end; i++) to[target + i] += from[source + i] * factor;
  }
}

export function dotRow(vector: Float64Array, matrix: Float64Array, source: number, stretches: number[]): number {
  let total = 0;
  for (let n = 0; n < stretches.length; n += 2) {
    for (let i = stretches[n], end = stretches[n + 1]; i < end; i++) total += vector[i] * matrix[source + i];
  }
  return total;
}

export interface Eliminated {
  /** The chance of going from each state to an earlier one, or out of the chain. */
  leave: Float64Array;
  leaveRate: Float64Array;
  /** The stretches of states that lead to each state, at these chances. */
  sources: number[][];
}

/** Overwrites the flows: those between a state and the earlier ones then include every way through the later ones. */
export function eliminate({ links, into, rates, leaks }: Flows): Eliminated {
  const size = links.length;
  const leave = new Float64Array(size);
  const leaveRate = new Float64Array(size);
  const sources = new Array<number[]>(size);
  for (let s = size - 1; s >= 0; s--) {
    const { exits } = links[s];
    const row = s * size;
    const from = (sources[s] = links[s].sources.slice());
    while (from[0] < from[1] && into[row + from[0]] === 0) from[0]++;
    if (leaks) leave[s] = leaks[s];
    for (const j of exits) leave[s] += into[j * size + s];
    if (rates) for (const j of exits) leaveRate[s] += rates[j * size + s];
    if (leaks) addRow(leaks, 0, into, row, from, leaks[s] / leave[s]);
    for (const j of exits) {
      const target = j * size;
      if (into[target + s] === 0) continue;
      const onward = into[target + s] / leave[s];
      if (!rates) {
        addRow(into, target, into, row, from, onward);
        continue;
      }
      const onwardRate = (rates[target + s] - onward * leaveRate[s]) / leave[s];
      for (let n = 0; n < from.length; n += 2) {
        for (let i = from[n], end = from[n + 1]; i < end; i++) {
          const chance = into[row + i];
          rates[target + i] += rates[row + i] * onward + chance * onwardRate;
          into[target + i] += chance * onward;
        }
      }
    }
  }
  return { leave, leaveRate, sources };
}

/** The time spent in each state of a chain that leaks: arrivals x (I - P)^-1. It overwrites the flows. */
export function visits(flows: Flows, arrivals: Float64Array): Float64Array {
  const { links, into } = flows;
  const size = links.length;
  const { leave, sources } = eliminate(flows);
  const held = arrivals.slice();
  for (let s = size - 1; s > 0; s--) {
    for (const j of links[s].exits) held[j] += held[s] * (into[j * size + s] / leave[s]);
  }
  for (let s = 0; s < size; s++) held[s] = (held[s] + dotRow(held, into, s * size, sources[s])) / leave[s];
  return held;
}

/** All that is paid from each state of a chain that leaks: (I - P)^-1 x payments. It overwrites the flows. */
export function totalPayments(flows: Flows, payments: Float64Array): Float64Array {
  const { links, into } = flows;
  const size = links.length;
  const { leave, sources } = eliminate(flows);
  const totals = payments.slice();
  for (let s = size - 1; s > 0; s--) addRow(totals, 0, into, s * size, sources[s], totals[s] / leave[s]);
  for (let s = 0; s < size; s++) {
    for (const j of links[s].exits) totals[s] += into[j * size + s] * totals[j];
    totals[s] /= leave[s];
  }
  return totals;
}
