/**
 * The claim-score model for one structure. It is searched as 1 + theta z, where z is (level - 1) over its mean, less 1.
 * That is the same model as 1 + delta (level - 1), but theta hardly moves the intercept or changes with the structure.
 */
import { totalsBy, type Groups } from "../numerics/groups.js";
import type { Maximum } from "../numerics/newton.js";
import { sum } from "../numerics/vectors.js";
import type { CountData } from "../regression/count-data.js";
import type { CountRegression, Effort, Score } from "../regression/count-regression.js";
import type { CountFamily, Fit } from "../regression/fit.js";
import type { Derived } from "../regression/regression.js";
import { historyTree, scoreLevels } from "./history-tree.js";
import { panelOf } from "./panel.js";
import type { Structure } from "./score.js";

/** At theta = 1 level 1 is free of charge, and delta is infinite. */
export const MOST_THETA = 1 - 1e-8;

/** Where a structure puts the data. */
export type Placing = Required<Pick<Score, "levels" | "cellLevels">>;

export interface ScoreSolution {
  maximum: Maximum;
  delta: Derived;
  note?: string;
}

/** How many parameters AIC charges for besides the coefficients. The three structural ones count, as in table 5. */
export function scoreParameters(family: CountFamily): number {
  return family === "poisson" ? 4 : 5;
}

/** Whether the exposure lies on more than one level. */
function isSpread({ of }: Groups, groupExposure: Float64Array): boolean {
  const first = of[groupExposure.findIndex(Boolean)];
  return of.some((level, group) => level !== first && groupExposure[group] > 0);
}

export function solveScore(
  regression: CountRegression,
  data: CountData,
  { levels, cellLevels }: Placing,
  start: Float64Array,
  effort?: Effort,
): ScoreSolution {
  const varies = isSpread(levels, data.groupExposure);
  const mean = varies ? sum(cellLevels) / sum(data.cellExposure) : 1;
  const score: Score = { levels, cellLevels, mean, range: [0, varies ? MOST_THETA : 0] };
  const maximum = regression.solve(data, start, score, effort);
  const { delta, note } = deltaOf(maximum.point[regression.design.size], mean);
  return { maximum, delta, note: varies ? note : "Every row is at one level, so Delta cannot be estimated and is 0." };
}

/** Delta, and what to say if it is on a boundary. */
export function deltaOf(theta: number, meanLevel: number): Omit<ScoreSolution, "maximum"> {
  const delta = { value: theta / (meanLevel * (1 - theta)), slopes: [1 / (meanLevel * (1 - theta) ** 2), 0] };
  if (theta === 0) return { delta, note: "Higher levels have no more claims, so Delta is on its boundary of 0." };
  if (theta < MOST_THETA) return { delta };
  return { delta, note: "The best relativities are proportional to level - 1; Delta stands for infinity." };
}

export function fitScore(regression: CountRegression, structure: Structure, family: CountFamily): Fit {
  const { frame } = regression;
  const panel = panelOf(frame, true);
  const tree = historyTree(panel, frame, structure.levels);
  const data = regression.data(family, tree.rows);
  const levels = scoreLevels(tree, structure);
  const weighted = frame.exposure.map((exposure, row) => exposure * levels.of[tree.rows.of[row]]);
  const placing = { levels, cellLevels: totalsBy(regression.design.cells, weighted) };
  const { maximum, delta, note } = solveScore(regression, data, placing, regression.firstGuess(family));
  const theta = maximum.point[regression.design.size];
  const dispersion = regression.dispersion(family, maximum);
  return regression.report(maximum, {
    model: `score-${family}`,
    parameters: {
      Levels: { value: structure.levels },
      Jump: { value: structure.jump },
      Entry: { value: structure.entry },
      Delta: regression.estimate(maximum, delta),
      ...dispersion.parameters,
      Policies: { value: panel.policies },
    },
    extra: scoreParameters(family),
    notes: [note ?? false, ...dispersion.notes],
    shift: { value: Math.log1p(-theta), slopes: [-1 / (1 - theta), 0] },
  });
}
