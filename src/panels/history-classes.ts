/**
 * Walking a claim history only shifts the entry level and clamps it. So under one rule the histories fall into a few
 * classes, and the level of each is a ramp in the entry level: flat, then rising one for one, then flat.
 */
import type { Groups } from "../numerics/groups.js";
import type { Exposures } from "../regression/tally.js";
import type { HistoryTree } from "./history-tree.js";
import { firstLevel, levelAfter, type Structure } from "./score.js";

const clamp = (x: number, least: number, most: number): number => Math.min(most, Math.max(least, x));

interface Walk {
  shift: number;
  lowest: number;
  highest: number;
}

/** Levels and entry levels are counted from 0 here. */
export interface Classes {
  levels: number;
  /** The class of each history. */
  histories: Groups;
  /** The level of each class from the lowest entry level, and the entry levels at which its rise starts and stops. */
  base: Int32Array;
  from: Int32Array;
  to: Int32Array;
}

export function classesOf({ parent, step }: HistoryTree, rule: Omit<Structure, "entry">): Classes {
  const { levels, jump } = rule;
  const walks: Walk[] = [];
  // Both tables hold a class plus 1. A walk that rises by d levels has levels - d choices of its lowest level and as
  // many of its shift, which bounds the classes. `after` has the one that follows class c and step s at c * levels + s.
  const known = new Uint16Array(2 * levels ** 3);
  const after = new Uint16Array(Math.ceil(levels ** 3 / 3 + levels) * levels);
  function classOf(shift: number, lowest: number, highest: number): number {
    const key = ((lowest === highest ? 0 : shift + levels) * levels + lowest - 1) * levels + highest - 1;
    return (known[key] ||= walks.push({ shift, lowest, highest })) - 1;
  }
  const of = new Int32Array(parent.length);
  for (let h = 0; h < of.length; h++) {
    const count = Math.min(step[h], levels - 1);
    if (parent[h] < 0) {
      of[h] = classOf(-count, 1, firstLevel(levels, count));
      continue;
    }
    const before = of[parent[h]];
    const slot = before * levels + count;
    if (!after[slot]) {
      const { shift, lowest, highest } = walks[before];
      after[slot] =
        1 +
        classOf(shift + (count ? jump * count : -1), levelAfter(rule, lowest, count), levelAfter(rule, highest, count));
    }
    of[h] = after[slot] - 1;
  }
  const [base, from, to] = [0, 1, 2].map(() => new Int32Array(walks.length));
  for (let c = 0; c < walks.length; c++) {
    const { shift, lowest, highest } = walks[c];
    base[c] = clamp(1 + shift, lowest, highest) - 1;
    from[c] = clamp(lowest - shift, 1, levels) - 1;
    to[c] = clamp(highest - shift, 1, levels) - 1;
  }
  return { levels, histories: { of, count: walks.length }, base, from, to };
}

/** The level that each class leads to from this entry level. */
export function levelsFrom({ levels, base, from, to }: Classes, entry: number): Groups {
  const of = new Int32Array(base.length);
  for (let c = 0; c < of.length; c++) of[c] = base[c] + clamp(entry, from[c], to[c]) - from[c];
  return { of, count: levels };
}

/** Writes the sum of exposure x level in each cell to `into[entry]`, for every entry level in one pass. */
export function sumLevels(classes: Classes, { start, group, exposure }: Exposures, into: Float64Array[]): void {
  const { levels, base, from, to } = classes;
  const { of } = classes.histories;
  const bends = new Float64Array(levels);
  for (let cell = 0, unit = 0; cell < start.length - 1; cell++) {
    let total = 0;
    for (const end = start[cell + 1]; unit < end; unit++) {
      const c = of[group[unit]];
      total += exposure[unit] * base[c];
      if (from[c] === to[c]) continue;
      bends[from[c]] += exposure[unit];
      bends[to[c]] -= exposure[unit];
    }
    for (let entry = 0, slope = 0; entry < levels; entry++) {
      into[entry][cell] = total;
      total += slope += bends[entry];
      bends[entry] = 0;
    }
  }
}
