/** An order of a scale's levels in which a year leads only a little way down, so that elimination stays in a band. */
import { closedClasses } from "./markov.js";
import type { Scale } from "./scale.js";
import type { Year } from "./year.js";

export interface Band {
  /** The levels, best first. Eliminating from the other end keeps the work near levels squared. */
  states: number[];
  /** The rules, by position in `states`. */
  targets: number[][];
  /** No state from s on leads below `lowest[s]`. */
  lowest: number[];
  /** The arithmetic in one elimination. */
  steps: number;
}

/** The cycles of claim-free years: nearly always one, the best level alone. */
export function claimFreeCycles({ next }: Scale): number[][] {
  return closedClasses(next.map((row) => [row[0]]));
}

/** Claim-free years from each level until its path closes on itself. */
function claimFreeDepths({ next }: Scale, cycles: number[][]): number[] {
  const depths = new Array<number>(next.length).fill(-1);
  for (const level of cycles.flat()) depths[level] = 0;
  const depthOf = (level: number): number =>
    depths[level] < 0 ? (depths[level] = 1 + depthOf(next[level][0])) : depths[level];
  return next.map((_, level) => depthOf(level));
}

/** @param levels A set that no rule leads out of. */
export function banded({ scale, last }: Year, levels: readonly number[], cycles: number[][]): Band {
  const depths = claimFreeDepths(scale, cycles);
  const states = [...levels].sort((a, b) => depths[a] - depths[b]);
  const position = new Array<number>(scale.next.length);
  states.forEach((level, s) => (position[level] = s));
  const targets = states.map((level) => scale.next[level].slice(0, last[level] + 1).map((next) => position[next]));
  const lowest = targets.map((row) => Math.min(...row));
  for (let s = lowest.length - 2; s >= 0; s--) lowest[s] = Math.min(lowest[s], lowest[s + 1]);
  const steps = lowest.reduce((total, first, s) => total + s * (4 + Math.max(0, s - first)), 0);
  return { states, targets, lowest, steps };
}
