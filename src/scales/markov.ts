/** The steady state of a finite Markov chain. */
import { fail, failAt, someOf } from "../errors.js";
import { sum } from "../numerics/vectors.js";
import type { Level } from "./scale.js";

/** The sets of states that a policy never leaves: the strong components with no way out (Tarjan). */
export function closedClasses(successors: readonly (readonly number[])[]): number[][] {
  const order = new Array<number>(successors.length).fill(0);
  const component = new Array<number>(successors.length).fill(-1);
  const stack: number[] = [];
  const closed: number[][] = [];
  let visited = 0;
  function visit(state: number): number {
    let low = (order[state] = ++visited);
    const depth = stack.push(state) - 1;
    for (const next of successors[state]) {
      if (component[next] < 0) low = Math.min(low, order[next] || visit(next));
    }
    if (low === order[state]) {
      const members = stack.splice(depth).sort((a, b) => a - b);
      for (const member of members) component[member] = state;
      if (members.every((member) => successors[member].every((next) => component[next] === state)))
        closed.push(members);
    }
    return low;
  }
  successors.forEach((_, state) => order[state] || visit(state));
  return closed;
}

export function onlyClass(classes: number[][], levels: readonly Level[], when = ""): number[] {
  if (classes.length === 1) return classes[0];
  const named = classes.map((members) => `{${someOf(members.map((i) => levels[i]))}}`);
  const problem = `there is no single steady state${when}, as policies never leave any of ${classes.length} closed classes`;
  return failAt("scale", `${problem}: ${someOf(named, 5)}.`);
}

export interface Flows {
  size: number;
  /** The probability of going from i to j is at `j * size + i`. The solver overwrites it. */
  into: Float64Array;
  /** The derivative of each probability, laid out alike, where the derivative of the shares is wanted. */
  rates?: Float64Array;
  /** No state from s on leads below `lowest[s]`. */
  lowest?: ArrayLike<number>;
}

/** Adds `factor` times a stretch of one row of a flat matrix to the same stretch of a row of another. */
export function addRow(
  to: Float64Array,
  target: number,
  from: Float64Array,
  source: number,
  count: number,
  factor: number,
): void {
  for (let i = 0; i < count; i++) to[target + i] += from[source + i] * factor;
}

export function dotRow(
  vector: Float64Array,
  first: number,
  matrix: Float64Array,
  source: number,
  count: number,
): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += vector[first + i] * matrix[source + i];
  return total;
}

/**
 * The shares of an irreducible chain, by the elimination of Grassmann, Taksar and Heyman. The chance of leaving a
 * state is summed and never taken as 1 - P(stay), so tiny shares keep their relative accuracy, and periodic chains
 * need no care. Differentiating each step gives the derivative of the stationary equations' solution.
 */
export function steadyState({ size, into, rates, lowest }: Flows): { shares: Float64Array; rates: Float64Array } {
  const leave = new Float64Array(size);
  const leaveRate = new Float64Array(size);
  /** No state before `earliest[s]` leads to s. */
  const earliest = new Int32Array(size);
  for (let s = size - 1; s > 0; s--) {
    const first = lowest?.[s] ?? 0;
    let from = 0;
    while (from < s && into[s * size + from] === 0) from++;
    earliest[s] = from;
    const source = s * size + from;
    for (let j = first; j < s; j++) leave[s] += into[j * size + s];
    if (rates) for (let j = first; j < s; j++) leaveRate[s] += rates[j * size + s];
    for (let j = first; j < s; j++) {
      if (into[j * size + s] === 0) continue;
      const target = j * size + from;
      const onward = into[j * size + s] / leave[s];
      if (rates) {
        addRow(rates, target, rates, source, s - from, onward);
        addRow(rates, target, into, source, s - from, (rates[j * size + s] - onward * leaveRate[s]) / leave[s]);
      }
      addRow(into, target, into, source, s - from, onward);
    }
  }

  const shares = new Float64Array(size);
  const shareRates = new Float64Array(size);
  shares[0] = 1;
  for (let s = 1; s < size; s++) {
    const from = earliest[s];
    const source = s * size + from;
    const inflow = dotRow(shares, from, into, source, s - from);
    const inflowRate = rates
      ? dotRow(shareRates, from, into, source, s - from) + dotRow(shares, from, rates, source, s - from)
      : 0;
    if (inflow === 0 && leave[s] === 0)
      fail("Parts of the chain are linked only by chances too small to compute with.");
    // Rescaling as we go keeps a share that dwarfs the earlier ones from overflowing.
    const divisor = inflow > 1e30 * leave[s] ? inflow : leave[s];
    if (divisor !== leave[s]) {
      for (let i = 0; i < s; i++) shares[i] *= leave[s] / divisor;
      for (let i = 0; i < s; i++) shareRates[i] *= leave[s] / divisor;
    }
    shares[s] = inflow / divisor;
    if (rates) shareRates[s] = inflowRate / divisor - (shares[s] * leaveRate[s]) / leave[s];
  }
  const total = sum(shares);
  const growth = sum(shareRates) / total;
  for (let s = 0; s < size; s++) shareRates[s] = shareRates[s] / total - (shares[s] /= total) * growth;
  return { shares, rates: shareRates };
}

/** Values for some states, as a list over all of them. */
export function scatter(values: ArrayLike<number>, states: readonly number[], size: number): Float64Array {
  const all = new Float64Array(size);
  states.forEach((state, i) => (all[state] = values[i]));
  return all;
}

/** The steady state of a transition matrix, from-state down. */
export function matrixSteadyState(matrix: readonly (readonly number[])[], levels: readonly Level[]): Float64Array {
  const successors = matrix.map((row) => [...row.keys()].filter((j) => row[j] > 0));
  const states = onlyClass(closedClasses(successors), levels);
  const into = Float64Array.from(states.flatMap((to) => states.map((from) => matrix[from][to])));
  return scatter(steadyState({ size: states.length, into }).shares, states, levels.length);
}
