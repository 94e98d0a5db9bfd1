/**
 * Scales with memory. Each row of a scale is a state. One named "1.25 (1 claim-free year)" belongs to level 1.25, and
 * what it remembers stands in the brackets. Any other state is a level of its own.
 */
import type { Level, Scale } from "./scale.js";

const REMEMBERING = /^(-?\d+(?:[.,]\d+)?) \(/;
const DECIMAL = /^(-?\d+[.,]\d+)$/;

export function stateName(level: number, memory: string | false, decimals = 0): Level {
  return memory ? `${level.toFixed(decimals)} (${memory})` : level;
}

const remembers = (state: Level): boolean => typeof state === "string" && REMEMBERING.test(state);

/** A scale's states, sorted into groups. */
export interface StateGroups {
  names: Level[];
  /** The group of each state. */
  of: number[];
}

/** The levels of a scale. Numbered levels stand in the order of their numbers, and named ones in that of the rows. */
export function levelsOf({ levels: states }: Pick<Scale, "levels">): StateGroups {
  // Without memory, text such as "1.10" is a name: it may follow "1.9".
  const patterns = states.some(remembers) ? [REMEMBERING, DECIMAL] : [];
  const own = states.map((state) => {
    const digits = typeof state === "string" && patterns.map((pattern) => pattern.exec(state)?.[1]).find(Boolean);
    return digits ? Number(digits.replace(",", ".")) : state;
  });
  const names = [...new Set(own)];
  if (names.every((name) => typeof name === "number")) names.sort((a, b) => a - b);
  const places = new Map(names.map((name, i) => [name, i]));
  return { names, of: own.map((name) => places.get(name) as number) };
}

/** Where each state stands along the scale: with its level. */
export function positions(scale: Pick<Scale, "levels">): number[] {
  return levelsOf(scale).of;
}

export function hasMemory(scale: Pick<Scale, "levels">): boolean {
  return levelsOf(scale).names.length < scale.levels.length;
}

/** What a result has a row for. */
export type Rows = "state" | "level";

export function rowsBy(scale: Pick<Scale, "levels">, rows: Rows): StateGroups {
  return rows === "level" ? levelsOf(scale) : { names: scale.levels, of: [...scale.levels.keys()] };
}

/** The states of one level that pay one premium, each group named after its first. With no premiums, a whole level is one. */
export function payingAlike(scale: Scale): StateGroups {
  const groups = new Map<string, number>();
  const names: Level[] = [];
  const of = positions(scale).map((level, state) => {
    const key = `${level} ${scale.premiums?.[state]}`;
    if (!groups.has(key)) groups.set(key, names.push(scale.levels[state]) - 1);
    return groups.get(key) as number;
  });
  return { names, of };
}

/** The sum of a value over the states of each group. */
export function totalsOfStates({ names, of }: StateGroups, values: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(names.length);
  of.forEach((group, state) => (totals[group] += values[state]));
  return totals;
}

/**
 * The weighted mean of a value over the states of each group. The states of a group with no weight count alike.
 * It is measured from one of them, so that equal values give just that value.
 */
export function meansBy(grouping: StateGroups, values: readonly number[], weights: ArrayLike<number>): number[] {
  const { names, of } = grouping;
  const bases = new Float64Array(names.length);
  of.forEach((group, state) => (bases[group] = values[state]));
  const held = totalsOfStates(grouping, weights);
  const used = of.map((group, state) => (held[group] > 0 ? weights[state] : 1));
  const gaps = of.map((group, state) => used[state] * (values[state] - bases[group]));
  const [excess, total] = [totalsOfStates(grouping, gaps), totalsOfStates(grouping, used)];
  return Array.from(bases, (base, group) => base + excess[group] / total[group]);
}
