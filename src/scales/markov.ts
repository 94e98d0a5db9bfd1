/** The steady state of a finite Markov chain. */
import { fail, failAt, someOf } from "../errors.js";
import { sum } from "../numerics/vectors.js";
import { allLinks, dotRow, eliminate, type Flows } from "./elimination.js";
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
      const members = stack.splice(depth);
      for (const member of members) component[member] = state;
      if (members.every((member) => successors[member].every((next) => component[next] === state)))
        closed.push(members.sort((a, b) => a - b));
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

/** The shares of an irreducible chain and, by differentiating each step, their derivatives. It overwrites the flows. */
export function steadyState(flows: Flows): { shares: Float64Array; rates: Float64Array } {
  const { links, into, rates } = flows;
  const size = links.length;
  const { leave, leaveRate, sources } = eliminate(flows);
  const shares = new Float64Array(size);
  const shareRates = new Float64Array(size);
  shares[0] = 1;
  for (let s = 1; s < size; s++) {
    const row = s * size;
    const inflow = dotRow(shares, into, row, sources[s]);
    const inflowRate = rates ? dotRow(shareRates, into, row, sources[s]) + dotRow(shares, rates, row, sources[s]) : 0;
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
  return scatter(steadyState({ links: allLinks(states.length), into }).shares, states, levels.length);
}
