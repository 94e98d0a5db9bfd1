/** Checking a tariff. */
import { predictRates } from "../src/panels/predict.js";
import { isCostModel } from "../src/regression/fit.js";
import { validate, withExposure } from "../src/regression/predict.js";
import type { Argument } from "./cells/argument.js";
import type { Table } from "./cells/cell.js";
import { readFrameFor } from "./cells/data/frame.js";
import { readFit } from "./cells/fit.js";

/**
 * Judges a fit on data: the summed squared error, and the Poisson log-likelihood of its predictions.
 *
 * A fit of costs has no Poisson log-likelihood, and leaves that cell empty.
 * @customfunction
 * @cancelable
 * @param fit A fit from GLM, COST_FIT, PANEL_FIT or SCORE_FIT.
 * @param data A range with a header row, best one that the fit has not seen.
 * @example =BMS.VALIDATE(BMS.GLM({"claims"; 1; 0; 2}, "claims ~ 1"), {"claims"; 3; 1})
 * @gives Squared error: 4
 */
export function VALIDATE(fit: Argument, data: Argument): Table {
  const model = readFit(fit);
  const frame = readFrameFor(model, data, "judge");
  const { squaredError, poissonLogLikelihood } = validate(frame, withExposure(frame, predictRates(model, frame)));
  return [
    ["Squared error", squaredError],
    ["Poisson log-likelihood", isCostModel(model.model) ? "" : poissonLogLikelihood],
  ];
}
