/** Every model of Boucher and Pigeon's tables 3 to 6, fitted on some policies and judged on the others. */
import { attempt, BmsError, counted, failAt } from "../errors.js";
import { rowsWhere, totalsBy } from "../numerics/groups.js";
import { sum } from "../numerics/vectors.js";
import type { Piece } from "../pieces.js";
import { CountRegression } from "../regression/count-regression.js";
import type { CountFamily, Fit, PanelModel } from "../regression/fit.js";
import { policiesOf, subset, type Frame } from "../regression/frame.js";
import { drawHoldout } from "../regression/holdout.js";
import { crossingOf } from "../regression/interactions.js";
import { validate, withExposure, type Validation } from "../regression/predict.js";
import { fitRandomEffect } from "./effect-fit.js";
import { panelOf } from "./panel.js";
import { predictRates } from "./predict.js";
import { fitScore } from "./score-fit.js";
import { searchScores } from "./score-search.js";
import { effectSeconds, ensureSearchable, glmSeconds, searchCosts, type Cost } from "./search-cost.js";

export interface Comparison {
  name: string;
  fit?: Fit;
  validation?: Validation;
  notes: string[];
}

const FAMILIES: CountFamily[] = ["poisson", "nb2", "nb1"];
const EFFECTS: PanelModel[] = ["mvnb", "nbbeta", "hf-mvnb", "hf-nbbeta"];
/** How far the paper searched. */
const MOST_LEVELS = { poisson: 22, nb1: 16, nb2: 15 };

export interface Split {
  fitting: Frame;
  holdout: Frame;
  /** How many policies were drawn for the holdout but are needed for the fit. */
  moved: number;
}

export function splitByPolicy(frame: Frame, share: number, seed: number): Split {
  const policy = policiesOf(frame, "A holdout");
  const held = drawHoldout(policy.labels, share, seed);
  const fittingClaims = frame.response.map((n, row) => (held[policy.of[row]] ? 0 : n));
  let moved = 0;
  // A level with no claims to fit on could not be predicted, so its policies all join the fit.
  for (const covariate of frame.covariates.filter((covariate) => covariate.kind !== "slope")) {
    const factor = covariate.kind === "factor" ? covariate : crossingOf(frame, covariate).combinations;
    const claims = totalsBy(factor, fittingClaims);
    factor.of.forEach((level, row) => {
      if (claims[level] || !held[policy.of[row]]) return;
      held[policy.of[row]] = 0;
      moved++;
    });
  }
  if (!held.includes(0) || !held.includes(1)) {
    failAt("holdout", `it leaves one side empty, out of ${counted(policy.count, "policy", "policies")}.`);
  }
  const side = (isHeld: number): Frame =>
    subset(
      frame,
      rowsWhere(frame.rows, (row) => held[policy.of[row]] === isHeld),
    );
  return { fitting: side(0), holdout: side(1), moved };
}

/** The seconds of each model, in the order of the comparison, when no search goes past so many levels. */
function modelCosts(regression: CountRegression, mostLevels?: number): (levels: number) => number[] {
  const levelsOf = (family: CountFamily): number => mostLevels ?? MOST_LEVELS[family];
  const searches = searchCosts(regression, levelsOf("poisson"), FAMILIES);
  const [glm, { plain, starred }] = [glmSeconds(regression), effectSeconds(regression)];
  return (levels) => [
    ...FAMILIES.map(() => glm),
    ...EFFECTS.map(() => plain),
    ...(regression.frame.history.length ? EFFECTS.map(() => starred) : []),
    ...FAMILIES.map((family, i) => searches[i](Math.min(levels, levelsOf(family))) + glm),
  ];
}

/** @param fitting The regression on the fitting side of the split. */
export function comparisonCost(fitting: CountRegression, mostLevels?: number): Cost {
  const costs = modelCosts(fitting, mostLevels);
  return (levels) => sum(costs(levels));
}

/** The comparison as a piece for each model. */
export function comparisonPieces(frame: Frame, share: number, seed: number, mostLevels?: number): Piece<Comparison>[] {
  const { fitting, holdout, moved } = splitByPolicy(frame, share, seed);
  const regression = new CountRegression(fitting);
  const withoutHistory = (side: Frame): Frame => ({ ...side, history: [], experience: undefined });
  const [plain, starred] = [panelOf(withoutHistory(fitting), true), panelOf(fitting, true)];
  const costs = modelCosts(regression, mostLevels);
  const most = mostLevels ?? MOST_LEVELS.poisson;
  ensureSearchable("This comparison", regression, most, (levels) => sum(costs(levels)));
  function bestScore(family: CountFamily): Fit {
    const [best] = searchScores(regression, mostLevels ?? MOST_LEVELS[family], family);
    const fit = fitScore(regression, best, family);
    return { ...fit, notes: [...new Set([...best.notes, ...fit.notes])] };
  }
  const tasks: [name: string, fit: () => Fit, judgedOn: Frame][] = [];
  for (const family of FAMILIES) tasks.push([family, () => regression.glm(family), holdout]);
  for (const model of EFFECTS)
    tasks.push([model, () => fitRandomEffect(regression, model, plain), withoutHistory(holdout)]);
  if (frame.history.length) {
    for (const model of EFFECTS) tasks.push([`${model}*`, () => fitRandomEffect(regression, model, starred), holdout]);
  }
  for (const family of FAMILIES) tasks.push([`score-${family}`, () => bestScore(family), holdout]);

  const shared = moved
    ? [`${counted(moved, "policy", "policies")} of rare levels joined the fit instead of the holdout.`]
    : [];
  function judge([name, makeFit, judgedOn]: (typeof tasks)[number], i: number): Comparison {
    const fit = attempt(makeFit);
    if (fit instanceof BmsError) return { name, notes: [fit.message] };
    const means = attempt(() => withExposure(judgedOn, predictRates(fit, judgedOn)));
    if (means instanceof BmsError) return { name, fit, notes: [means.message] };
    return { name, fit, validation: validate(judgedOn, means), notes: [...(i ? [] : shared), ...fit.notes] };
  }
  const seconds = costs(most);
  return tasks.map((task, i) => ({ stage: `Fitting ${task[0]}`, seconds: seconds[i], work: () => judge(task, i) }));
}
