/** An order of a scale's levels in which elimination is little work: a band where a year leads only a little way down. */
import { linksDownTo, type Links } from "./elimination.js";
import { closedClasses } from "./markov.js";
import type { Scale } from "./scale.js";
import { sparseOrder } from "./sparse-order.js";
import type { Year } from "./year.js";

export interface Band {
  /** The levels, each after the one that its claim-free year leads to. They are eliminated from the last. */
  states: number[];
  /** The rules, by position in `states`. */
  targets: number[][];
  links: Links[];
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

function rulesAmong({ scale, last }: Year, states: number[]): number[][] {
  const position = new Array<number>(scale.next.length);
  states.forEach((level, s) => (position[level] = s));
  return states.map((level) => scale.next[level].slice(0, last[level] + 1).map((next) => position[next]));
}

/** A band of less work than this, in all or for each pair of levels, is not worth the search for a better order. */
const [FEW_STEPS, NARROW] = [20_000, 4];

/** @param levels A set that no rule leads out of. */
export function banded(year: Year, levels: readonly number[], cycles: number[][]): Band {
  const depths = claimFreeDepths(year.scale, cycles);
  const states = [...levels].sort((a, b) => depths[a] - depths[b]);
  const targets = rulesAmong(year, states);
  /** No state from s on leads below `lowest[s]`. */
  const lowest = targets.map((row) => Math.min(...row));
  for (let s = lowest.length - 2; s >= 0; s--) lowest[s] = Math.min(lowest[s], lowest[s + 1]);
  const steps = lowest.reduce((total, first, s) => total + s * (4 + Math.max(0, s - first)), 0);
  const isWide = steps > Math.max(FEW_STEPS, NARROW * states.length ** 2);
  const sparse = isWide && sparseOrder(targets, states.filter((level) => depths[level] === 0).length, steps);
  if (!sparse) return { states, targets, links: lowest.map(linksDownTo), steps };
  const reordered = sparse.order.map((s) => states[s]);
  return { states: reordered, targets: rulesAmong(year, reordered), links: sparse.links, steps: sparse.steps };
}
