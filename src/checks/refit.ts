/** Fits any kind of model again, for what its cells do not hold: the covariance of its terms. */
import { fitCostEffect } from "../costs/effect-fit.js";
import type { Maximum } from "../numerics/newton.js";
import { fitRandomEffect } from "../panels/effect-fit.js";
import { familyOf, shapeOf, structureOf } from "../panels/raters.js";
import { fitScore } from "../panels/score-fit.js";
import type { Coefficients } from "../regression/coefficients.js";
import { CostRegression } from "../regression/cost-regression.js";
import { CountRegression } from "../regression/count-regression.js";
import {
  isScoreModel,
  usesEarlierRows,
  type CostFamily,
  type Fit,
  type GlmFamily,
  type PanelModel,
  type Predictor,
} from "../regression/fit.js";
import type { Frame } from "../regression/frame.js";
import { solveGlm } from "../regression/glm.js";
import type { Report } from "../regression/regression.js";
import { termGradient } from "../regression/slopes.js";

/** The covariance of two of a fit's terms that have errors, by their places in it. The intercept is not among them. */
type Covariance = (a: number, b: number) => number;

export interface Refit {
  fit: Fit;
  covariance: Covariance;
  /** Whether the covariance is the sandwich by policy. */
  isRobust: boolean;
}

/** Two estimates u and v, scaled to errors of 1, have the correlation Var(u + v) / 2 - 1. */
function observedCovariance({ codings, listed }: Coefficients, maximum: Maximum, { terms }: Fit): Covariance {
  const gradient = (term: number): Float64Array => termGradient(codings, listed[term - 1].column, maximum.point.length);
  return (a, b) => {
    const [first, second, other] = [terms[a].error ?? NaN, terms[b].error ?? NaN, gradient(b)];
    const both = gradient(a).map((slope, i) => slope / first + other[i] / second);
    return first * second * (maximum.standardError(both) ** 2 / 2 - 1);
  };
}

/** These two keep the covariance of the last fit that they reported. */
class KeptCounts extends CountRegression {
  kept?: Covariance;

  override report(maximum: Maximum, report: Report): Fit {
    const fit = super.report(maximum, report);
    this.kept = observedCovariance(this.coefficients, maximum, fit);
    return fit;
  }
}

class KeptCosts extends CostRegression {
  kept?: Covariance;

  override report(maximum: Maximum, report: Report): Fit {
    const fit = super.report(maximum, report);
    this.kept = observedCovariance(this.coefficients, maximum, fit);
    return fit;
  }
}

export function refit(given: Predictor, frame: Frame): Refit {
  const { model } = given;
  if (model.endsWith("-effect")) {
    const costs = new KeptCosts(frame);
    const fit = fitCostEffect(costs, model.replace("-effect", "") as CostFamily);
    return { fit, covariance: costs.kept as Covariance, isRobust: false };
  }
  if (usesEarlierRows(model)) {
    const counts = new KeptCounts(frame);
    const fit = isScoreModel(model)
      ? fitScore(counts, structureOf(given), familyOf(given), shapeOf(given))
      : fitRandomEffect(counts, model as PanelModel);
    return { fit, covariance: counts.kept as Covariance, isRobust: false };
  }
  const { fit, covariance } = solveGlm(frame, model as GlmFamily);
  let matrix: Float64Array[] | undefined;
  return { fit, covariance: (a, b) => (matrix ??= covariance())[a][b], isRobust: !!frame.policy };
}
