/** The distinct claim histories of a panel. Most rows share theirs with many others, so a score walks each only once. */
import type { Groups } from "../numerics/groups.js";
import type { Panel } from "./panel.js";
import { firstLevel, levelAfter, type Structure } from "./score.js";

/** A history is its parent and one more year. A root has the parent -1, and is some years of which nothing is known. */
export interface HistoryTree {
  parent: number[];
  /** The claims of the last year or, for a root, the unknown years. */
  step: number[];
  /** The history that each row of data has behind it. Parents are numbered before their children. */
  rows: Groups;
}

/** @param mostLevels More claims or unknown years than this make no difference to any score, and are merged. */
export function historyTree(panel: Panel, response: Float64Array, mostLevels: number): HistoryTree {
  const { rows, start, past, pastStart, unknownYears } = panel;
  const parent: number[] = [];
  const step: number[] = [];
  // Children hang in lists: the first child of history h is `firstChild[h + 1]`.
  const firstChild = [-1];
  const sibling: number[] = [];
  function child(of: number, count: number): number {
    const kept = Math.min(count, mostLevels - 1);
    let found = firstChild[of + 1];
    while (found >= 0 && step[found] !== kept) found = sibling[found];
    if (found >= 0) return found;
    step.push(kept);
    sibling.push(firstChild[of + 1]);
    firstChild.push(-1);
    return (firstChild[of + 1] = parent.push(of) - 1);
  }
  const of = new Int32Array(rows.length);
  for (let p = 0; p < panel.policies; p++) {
    let history = child(-1, unknownYears[p]);
    for (let t = pastStart[p]; t < pastStart[p + 1]; t++) history = child(history, past[t]);
    for (let i = start[p]; i < start[p + 1]; i++) {
      if (i > start[p]) history = child(history, response[rows[i - 1]] | 0);
      of[rows[i]] = history;
    }
  }
  return { parent, step, rows: { of, count: parent.length } };
}

/** The level that each history leads to, counted from 0. */
export function levelsOf({ parent, step }: HistoryTree, structure: Structure): Groups {
  const of = new Int32Array(parent.length);
  parent.forEach((before, h) => {
    of[h] = (before < 0 ? firstLevel(structure.entry, step[h]) : levelAfter(structure, of[before] + 1, step[h])) - 1;
  });
  return { of, count: structure.levels };
}

export interface Classes {
  /** The class of each history. */
  histories: Groups;
  /** For each class, the level it leads to from each entry level, both counted from 0. */
  outcomes: Int32Array[];
}

/**
 * Merges the histories that lead to the same level from every entry level. Walking a history shifts the entry level
 * and clamps it, so its outcomes are flat, then rise by ones, then are flat: three numbers tell them apart.
 */
export function classesOf({ parent, step }: HistoryTree, rule: Omit<Structure, "entry">): Classes {
  const { levels } = rule;
  const outcomes: Int32Array[] = [];
  const byShape = new Map<number, number>();
  function classOf(outcome: Int32Array): number {
    const shape = (outcome[0] * levels + outcome[levels - 1]) * levels + outcome.lastIndexOf(outcome[0]);
    if (!byShape.has(shape)) byShape.set(shape, outcomes.push(outcome) - 1);
    return byShape.get(shape) as number;
  }
  // The class that follows class c after a step s is at (c + 1) * levels + s, where the roots have c = -1.
  const after = new Int32Array((levels ** 3 + 1) * levels);
  const of = new Int32Array(parent.length);
  for (let h = 0; h < of.length; h++) {
    const before = parent[h] < 0 ? -1 : of[parent[h]];
    const count = Math.min(step[h], levels - 1);
    const slot = (before + 1) * levels + count;
    if (!after[slot]) {
      const outcome = new Int32Array(levels);
      for (let e = 0; e < levels; e++) {
        outcome[e] = (before < 0 ? firstLevel(e + 1, count) : levelAfter(rule, outcomes[before][e] + 1, count)) - 1;
      }
      after[slot] = classOf(outcome) + 1;
    }
    of[h] = after[slot] - 1;
  }
  return { histories: { of, count: outcomes.length }, outcomes };
}
