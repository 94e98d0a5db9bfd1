/**
 * Fits every claim-score structure, exactly. The rows are merged once by history; for each number of levels and jump
 * the histories merge into classes; an entry level then only says which level each class is at. Each fit starts from its neighbours.
 */
import { attempt, BmsError, fail } from "../errors.js";
import { reportProgress } from "../progress.js";
import { merger, type CountData } from "../regression/count-data.js";
import type { CountRegression } from "../regression/count-regression.js";
import { criteria, type CountFamily } from "../regression/fit.js";
import { exposuresOf } from "../regression/tally.js";
import { classesOf, levelsFrom, sumLevels } from "./history-classes.js";
import { historyTree } from "./history-tree.js";
import { panelOf } from "./panel.js";
import { scoreParameters, solveScore, type Placing } from "./score-fit.js";
import type { Structure } from "./score.js";
import { ensureSearchable, searchCost, structureCount } from "./search-cost.js";

export { structureCount };

export interface Candidate extends Structure {
  delta: number;
  logLikelihood: number;
  aic: number;
  bic: number;
  notes: string[];
}

/** The last Newton step is then predicted and not evaluated, which leaves an error under 1e-7 in the log-likelihood. */
const TOLERANCE = 1e-5;
/** Structures closer than this are the same model, and rank by simplicity. */
const TIE = 1e-6;

/** Up to this many rows times structures, every boundary gets a look inside. */
const SMALL_SEARCH = 1e6;

interface Solved {
  point: Float64Array;
  delta: number;
  logLikelihood: number;
  note?: string;
}

/** The best first; among ties the fewest levels, then the smallest jump, then the lowest entry. */
function ranked(candidates: Candidate[]): Candidate[] {
  const sorted = candidates.sort((a, b) => b.logLikelihood - a.logLikelihood);
  const ties: Candidate[][] = [];
  sorted.forEach((candidate, i) => {
    if (i === 0 || sorted[i - 1].logLikelihood - candidate.logLikelihood > TIE) ties.push([]);
    ties[ties.length - 1].push(candidate);
  });
  return ties.flatMap((tie) => tie.sort((a, b) => a.levels - b.levels || a.jump - b.jump || a.entry - b.entry));
}

export function searchScores(regression: CountRegression, mostLevels: number, family: CountFamily): Candidate[] {
  const { frame, design } = regression;
  const tree = historyTree(panelOf(frame, true), frame, mostLevels);
  const byHistory = regression.data(family, tree.rows);
  const total = structureCount(mostLevels);
  ensureSearchable("This search", regression, mostLevels, searchCost(regression, tree, byHistory));
  const merge = merger(byHistory);
  const exposures = exposuresOf(design.cells, tree.rows, frame.exposure);
  const cellLevels = Array.from({ length: mostLevels }, () => design.perCell());
  const cold = regression.firstGuess(family);

  // A look inside a boundary costs some ten fits. A large search takes one for each number of levels, and all of them
  // from the moment that one finds a higher maximum.
  let doubtsAll = total * frame.rows <= SMALL_SEARCH;

  function solve(data: CountData, placing: Placing, start: Float64Array, { levels, jump, entry }: Structure): Solved {
    const from = (point: Float64Array): ReturnType<typeof solveScore> => {
      const quick = solveScore(regression, data, placing, point, { tolerance: TOLERANCE, looksInside: doubtsAll });
      if (doubtsAll || jump > 1 || entry > 1) return quick;
      const thorough = solveScore(regression, data, placing, quick.maximum.point, { tolerance: TOLERANCE });
      doubtsAll = thorough.maximum.value > quick.maximum.value + TOLERANCE;
      return thorough;
    };
    let solution = attempt(() => from(start));
    if (solution instanceof BmsError) solution = attempt(() => from(cold));
    if (solution instanceof BmsError) fail(`At ${levels} levels, jump ${jump} and entry ${entry}: ${solution.message}`);
    const { maximum, delta, note } = solution;
    return { point: maximum.point, delta: delta.value, logLikelihood: maximum.value, note };
  }

  /** Every entry level of one rule. `near` is the same for the nearest rule solved so far. */
  function solveRule(levels: number, jump: number, near: Solved[]): Solved[] {
    const classes = classesOf(tree, { levels, jump });
    const byClass = merge(classes.histories);
    sumLevels(classes, exposures, cellLevels);
    const solved: Solved[] = [];
    for (let e = 0; e < levels; e++) {
      const rises = (exposure: number, c: number): boolean => exposure > 0 && classes.from[c] < e && e <= classes.to[c];
      if (e > 0 && !byClass.groupExposure.some(rises)) {
        solved.push(solved[e - 1]);
        continue;
      }
      // The step from the last entry level to this one is taken to be what it was for the neighbour.
      const [before, after] = [near[e - 1]?.point, near[e]?.point];
      const last = solved[e - 1]?.point ?? after ?? cold;
      const start = before && after ? last.map((x, i) => x + after[i] - before[i]) : last;
      const placing = { levels: levelsFrom(classes, e), cellLevels: cellLevels[e] };
      solved.push(solve(byClass, placing, start, { levels, jump, entry: e + 1 }));
    }
    return solved;
  }

  const size = regression.freeSize + scoreParameters(family);
  const candidates: Candidate[] = [];
  let previous: Solved[][] = [];
  for (let levels = 2; levels <= mostLevels; levels++) {
    const byJump: Solved[][] = [];
    for (let jump = 1; jump <= levels; jump++) {
      reportProgress(`Searching ${levels} levels (${family})`, candidates.length / total);
      // A jump of levels - 1 already reaches the top from anywhere.
      const near = previous[jump - 1] ?? [];
      byJump.push(jump === levels ? byJump[jump - 2] : solveRule(levels, jump, near));
      byJump[jump - 1].forEach(({ delta, logLikelihood, note }, e) => {
        const notes = [
          ...(levels === mostLevels ? ["On the edge of the search: more levels may fit better."] : []),
          ...(note ? [note] : []),
        ];
        candidates.push({
          levels,
          jump,
          entry: e + 1,
          delta,
          logLikelihood,
          ...criteria({ logLikelihood, size, rows: regression.observed }),
          notes,
        });
      });
    }
    previous = byJump;
  }
  return ranked(candidates);
}
