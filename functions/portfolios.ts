/** Portfolio data. */
import { failAt } from "../src/errors.js";
import { ensureWithin } from "../src/limits.js";
import { predictRates } from "../src/panels/predict.js";
import { simulateScorePortfolio } from "../src/panels/simulate.js";
import { CostRegression } from "../src/regression/cost-regression.js";
import { CountRegression } from "../src/regression/count-regression.js";
import type { CostFamily, GlmFamily } from "../src/regression/fit.js";
import { withExposure } from "../src/regression/predict.js";
import { simulatePortfolio } from "../src/regression/simulate.js";
import { tariff } from "../src/regression/tariff.js";
import type { Argument } from "./cells/argument.js";
import { orBlank } from "./cells/block.js";
import type { Table } from "./cells/cell.js";
import { readFrame, readFrameFor } from "./cells/data/frame.js";
import { fitTable, readFit } from "./cells/fit.js";
import { FROM_ONE, SEED } from "./cells/rules.js";

/**
 * Fits a generalised linear model with a log link, by maximum likelihood.
 *
 * The families of claim counts are poisson, nb1 and nb2 (Tau); those of claim costs are gamma (Shape) and lognormal
 * (Sigma2). Standard errors come from the observed information.
 * @customfunction
 * @cancelable
 * @param data A range with a header row.
 * @param formula Text such as "claims ~ zone + factor(age) + power + exposure(years)".
 * @param family "poisson" (the default), "nb1", "nb2", "gamma" or "lognormal".
 * @example =BMS.GLM({"zone", "claims"; "A", 1; "A", 0; "A", 2; "B", 2}, "claims ~ zone")
 * @gives zone=B / Estimate: 0.693147
 */
export function GLM(data: Argument, formula: Argument, family: GlmFamily = "poisson"): Table {
  const frame = readFrame(data, formula, family);
  const isCost = family === "gamma" || family === "lognormal";
  return fitTable(isCost ? new CostRegression(frame).glm(family) : new CountRegression(frame).glm(family));
}

/**
 * The expected value of each row of data, as a column with no header.
 *
 * A panel fit uses each policy's earlier rows only, so a row with no claim count yet is next year's premium. An empty
 * row within the data gives an empty cell, so that the column lines up with it.
 * @customfunction
 * @cancelable
 * @param fit A fit from GLM, COST_FIT, PANEL_FIT or SCORE_FIT.
 * @param data A range with a header row, and the columns of the fit's formula.
 * @param basis "row" (the default) for each row's own exposure, or "annual" for an exposure of 1.
 * @example =BMS.PREDICT(BMS.GLM({"zone", "claims"; "A", 1; "A", 0; "B", 3}, "claims ~ zone"), {"zone"; "A"})
 * @gives 0.5
 */
export function PREDICT(fit: Argument, data: Argument, basis: "row" | "annual" = "row"): Table {
  const model = readFit(fit);
  const frame = readFrameFor(model, data, "predict");
  const rates = predictRates(model, frame);
  const column: Table = Array.from({ length: frame.last - frame.header }, () => [""]);
  (basis === "annual" ? rates : withExposure(frame, rates)).forEach(
    (value, row) => (column[frame.indices[row] - frame.header - 1][0] = value),
  );
  return column;
}

/**
 * A fit's relativities for each level of each factor, with their 95% intervals (Pinquet).
 *
 * Relative severity is the level's claims or cost per exposure over the portfolio's, with no model. Standardised is the
 * relativity over its factor's mean, which does not depend on the base level.
 * @customfunction
 * @cancelable
 * @param fit A fit from GLM, COST_FIT, PANEL_FIT or SCORE_FIT.
 * @param data A range with a header row, and the columns of the fit's formula.
 * @example =BMS.TARIFF(BMS.GLM({"zone", "claims"; "A", 1; "A", 0; "B", 3}, "claims ~ zone"), {"zone", "claims"; "A", 1; "A", 0; "B", 3})
 * @gives zone=B / Relative severity: 2.25
 */
export function TARIFF(fit: Argument, data: Argument): Table {
  const model = readFit(fit);
  const rows = tariff(model, readFrameFor(model, data, "judge")).map((row) =>
    [row.label, row.exposure, row.relativity, row.severity, row.standardised, row.lower, row.upper, row.factor].map(
      orBlank,
    ),
  );
  return [
    ["Level", "Exposure", "Relativity", "Relative severity", "Standardised", "Lower 95%", "Upper 95%", "Factor"],
    ...rows,
  ];
}

/**
 * A simulated portfolio with known parameters. The same seed always gives the same rows.
 *
 * The models lognormal and gamma give each policy Pinquet's hidden effects on its frequency and its costs. The model
 * score is shaped like Boucher and Pigeon's portfolio, with ten years of earlier claims and no costs.
 * @customfunction
 * @cancelable
 * @param policies How many policies.
 * @param years How many years each is observed. For the model score, the most years, up to 5.
 * @param seed A whole number. 1 by default.
 * @param table "policies" (the default) for a row per policy-year, "claims" for a row per claim, or the true "parameters".
 * @param model "lognormal" (the default), "gamma" or "score".
 * @example =BMS.SIMULATE(100, 3, 1, "parameters")
 * @gives Vnn: 0.45
 */
export function SIMULATE(
  policies: Argument,
  years: Argument,
  seed?: Argument,
  table: "policies" | "claims" | "parameters" = "policies",
  model: CostFamily | "score" = "lognormal",
): Table {
  const [count, length, start] = [
    policies.number(FROM_ONE),
    years.number({ ...FROM_ONE, limit: "periods" }),
    seed?.number(SEED) ?? 1,
  ];
  ensureWithin("simulatedRows", count * (model === "score" ? Math.min(5, length) : length), "This portfolio");
  if (model === "score" && table === "claims") failAt("table", 'the model "score" has no claim costs.');
  const size = table === "parameters" ? 0 : count;
  return (
    model === "score" ? simulateScorePortfolio(size, length, start) : simulatePortfolio(size, length, start, model)
  )[table];
}
