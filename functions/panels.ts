/** Panels and claim scores (Boucher and Pigeon). */
import { Calendar } from "../src/book/calendar.js";
import { fitRandomEffect } from "../src/panels/effect-fit.js";
import { historyCoefficient, nextYears } from "../src/panels/predict.js";
import { claimImpact, raterOf, structureOf } from "../src/panels/raters.js";
import { fitScore } from "../src/panels/score-fit.js";
import { firstLevel, levelAfter, scoreCovariances, scoreScale, type Structure } from "../src/panels/score.js";
import { CountRegression } from "../src/regression/count-regression.js";
import { usesEarlierRows, type CountFamily, type PanelModel } from "../src/regression/fit.js";
import type { Argument } from "./cells/argument.js";
import { orBlank } from "./cells/block.js";
import { broadcastAll, numbers } from "./cells/broadcast.js";
import type { Grid, Table } from "./cells/cell.js";
import { readFrame, readFrameFor, readPolicies } from "./cells/data/frame.js";
import { fitTable, NEEDED, readFit } from "./cells/fit.js";
import { CLAIMS, FREQUENCY, FROM_ONE, LEVELS, NOT_NEGATIVE, SCALE_YEARS, YEARS } from "./cells/rules.js";
import { COMPARISON, SEARCH, whole } from "./cells/panel-pieces.js";
import { scaleTable } from "./cells/scale.js";

const panelIn = (data: Argument, formula: Argument): CountRegression =>
  new CountRegression(readFrame(data, formula, "mvnb"));

function readStructure(levels: Argument, jump: Argument, entry: Argument): Structure {
  const count = levels.number(LEVELS);
  return { levels: count, jump: jump.number(FROM_ONE), entry: entry.number({ ...FROM_ONE, most: count }) };
}

/**
 * Fits a random-effect model of claim counts to a panel of policies, by maximum likelihood.
 *
 * The models are mvnb (Kappa), nbbeta (a, b), and their Harvey-Fernandes forms, which discount the past by Nu a year.
 * With history() in the formula they are the paper's starred versions. For nbbeta the terms give lambda, and the mean
 * is lambda b / (a - 1).
 * @customfunction
 * @cancelable
 * @param data A range with a header and a row for each policy-year.
 * @param formula Text such as "claims ~ zone + exposure(years) + policy(id) + period(year)".
 * @param model "mvnb", "nbbeta", "hf-mvnb" or "hf-nbbeta".
 * @example =BMS.PANEL_FIT(BMS.SIMULATE(2000, 5, 1, "policies", "gamma"), "claims ~ zone + age + power + exposure(exposure) + policy(policy) + period(year)", "mvnb")
 * @gives Kappa: 1.517
 */
export function PANEL_FIT(data: Argument, formula: Argument, model: PanelModel): Table {
  return fitTable(fitRandomEffect(panelIn(data, formula), model));
}

/**
 * The a posteriori over the a priori premium after one claim history, under a random-effect model.
 * @customfunction
 * @param model "mvnb", "nbbeta", "hf-mvnb" or "hf-nbbeta".
 * @param parameters A list: Kappa, or a and b; then Nu for the hf models.
 * @param claims The claims of each year, oldest first.
 * @param expected The a priori expected claims of each year, or one number for all.
 * @example =BMS.PANEL_COEF("hf-mvnb", {2, 0.9}, {1, 0, 0}, {0.1, 0.1, 0.1})
 * @gives 1.285034
 */
export function PANEL_COEF(model: PanelModel, parameters: Argument, claims: Argument, expected: Argument): Grid {
  const [rules, positions] = [Object.entries(NEEDED[model]), parameters.listed()];
  if (positions.length !== rules.length)
    parameters.fail(`${model} takes ${rules.map(([label]) => label).join(", ")}, in that order.`);
  const values = rules.map(
    ([label, rule], i) => [label, { value: parameters.numberAt(positions[i], rule, label) }] as const,
  );
  const counts = claims.list(CLAIMS);
  const means = expected.isSingle
    ? counts.map(() => expected.number(FREQUENCY))
    : expected.listOf(counts.length, FREQUENCY);
  return historyCoefficient(raterOf({ model, parameters: Object.fromEntries(values) }), counts, means);
}

/**
 * The claim score after each row of yearly claim counts: one level down for a claim-free year, and jump up for each claim.
 * @customfunction
 * @param history A row for each policy, and a column for each year, oldest first.
 * @param levels How many levels the score has.
 * @param jump The levels added for each claim.
 * @param entry The level of a new driver.
 * @param experience The years driven before the history, each worth a level: one number, or one for each row.
 * @example =BMS.CLAIM_SCORE({1, 0, 1}, 11, 6, 1)
 * @gives 11
 */
export function CLAIM_SCORE(
  history: Argument,
  levels: Argument,
  jump: Argument,
  entry: Argument,
  experience?: Argument,
): Grid {
  const structure = readStructure(levels, jump, entry);
  const rows = numbers(history, CLAIMS).values;
  const years =
    !experience || experience.isSingle
      ? rows.map(() => experience?.number(YEARS) ?? 0)
      : experience.listOf(rows.length, YEARS);
  const scores = rows.map((row, i) => [
    row.reduce(
      (level, claims) => levelAfter(structure, level, claims),
      firstLevel(structure.entry, Math.floor(years[i])),
    ),
  ]);
  return scores.length > 1 ? scores : scores[0][0];
}

/**
 * Fits the claim-score model for one structure: the a priori mean times 1 + Delta (level - 1).
 *
 * AIC and BIC count Levels, Jump and Entry as parameters. Standard errors take them as given.
 * @customfunction
 * @cancelable
 * @param data A range with a header and a row for each policy-year.
 * @param formula Text with policy() and period(), and history() and experience() where the data has them.
 * @param levels How many levels the score has.
 * @param jump The levels added for each claim.
 * @param entry The level of a new driver.
 * @param family "poisson" (the default), "nb1" or "nb2".
 * @example =BMS.SCORE_FIT(BMS.SIMULATE(2000, 5), "claims ~ zone + exposure(exposure) + policy(policy) + period(year)", 11, 6, 1)
 * @gives Delta: 0.107
 */
export function SCORE_FIT(
  data: Argument,
  formula: Argument,
  levels: Argument,
  jump: Argument,
  entry: Argument,
  family: CountFamily = "poisson",
): Table {
  const structure = readStructure(levels, jump, entry);
  return fitTable(fitScore(panelIn(data, formula), structure, family));
}

/**
 * Fits every claim-score structure up to so many levels, and ranks them by log-likelihood.
 *
 * Structures that tie are ranked by fewest levels, then smallest jump, then lowest entry. The column Note marks those
 * on the edge of the search.
 * @customfunction
 * @cancelable
 * @param data A range with a header and a row for each policy-year.
 * @param formula Text with policy() and period(), and history() and experience() where the data has them.
 * @param mostLevels The search covers 2 to this many levels, with every jump and entry level.
 * @param family "poisson" (the default), "nb1" or "nb2".
 * @param top How many of the best to list. 10 by default.
 * @example =BMS.SCORE_SEARCH(BMS.SIMULATE(2000, 5), "claims ~ zone + exposure(exposure) + policy(policy) + period(year)", 8)
 * @gives 1 / Levels: 8
 */
export function SCORE_SEARCH(
  data: Argument,
  formula: Argument,
  mostLevels: Argument,
  family: CountFamily = "poisson",
  top?: Argument,
): Table {
  return whole(SEARCH, data, formula, mostLevels, family, top);
}

/**
 * The covariance of a policy's claim counts in two years, given its level in the first, under a Poisson claim score.
 * @customfunction
 * @cancelable
 * @param levels How many levels the score has.
 * @param jump The levels added for each claim.
 * @param delta The rise in relativity for each level.
 * @param frequency The yearly frequency at level 1.
 * @param level The level in the first year, or a range.
 * @param lag The years between the two, or a range. 0 gives the variance.
 * @example =BMS.SCORE_COVARIANCE(11, 6, 0.12, 0.065, 5, 1)
 * @gives 0.00477077
 */
export function SCORE_COVARIANCE(
  levels: Argument,
  jump: Argument,
  delta: Argument,
  frequency: Argument,
  level: Argument,
  lag: Argument,
): Grid {
  const rule = { levels: levels.number(LEVELS), jump: jump.number(FROM_ONE) };
  return broadcastAll([numbers(level, { ...FROM_ONE, most: rule.levels }), numbers(lag, SCALE_YEARS)], (from, lags) =>
    scoreCovariances(rule, delta.number(NOT_NEGATIVE), frequency.number(FREQUENCY), from, lags),
  );
}

/**
 * Fits every count model on some of the policies, and judges it on the others.
 *
 * Log-likelihood, AIC and BIC are in sample; Squared error and Poisson log-likelihood are on the holdout. Each claim
 * score is the best of its search. The starred models need history(). A model that cannot be fitted has only a Note.
 * @customfunction
 * @cancelable
 * @param data A range with a header and a row for each policy-year.
 * @param formula Text with policy() and period(), and history() and experience() where the data has them.
 * @param holdout The share of the policies to hold out. 0.3 by default.
 * @param seed A whole number that decides which. 1 by default.
 * @param mostLevels How far to search. By default as in the paper: 22 levels for Poisson, 16 for NB1 and 15 for NB2.
 * @example =BMS.COMPARE_MODELS(BMS.SIMULATE(2000, 5), "claims ~ zone + exposure(exposure) + policy(policy) + period(year)", 0.3, 1, 6)
 * @gives mvnb / Parameters: 5
 */
export function COMPARE_MODELS(
  data: Argument,
  formula: Argument,
  holdout?: Argument,
  seed?: Argument,
  mostLevels?: Argument,
): Table {
  return whole(COMPARISON, data, formula, holdout, seed, mostLevels);
}

/**
 * Each policy's level, coefficient and premium for the year after its last claim count.
 *
 * Premium is the expected claims for an exposure of 1, on the rating factors of the policy's last row. Only a claim score has a Level.
 * A policy is in force if it has a row in the data's last period or, for dates, in its last twelve months. Without
 * period() in the formula, Last period and In force are empty.
 * @customfunction
 * @cancelable
 * @param fit A fit from PANEL_FIT or SCORE_FIT.
 * @param data A range with a header row, and the columns of the fit's formula.
 * @param policies "all" (the default), or "in force" to leave out the policies that have lapsed.
 * @example =BMS.NEXT_PREMIUM(BMS.SCORE_FIT(BMS.SIMULATE(500, 5), "claims ~ policy(policy) + period(year)", 11, 6, 1), {"policy", "year", "claims"; "new", 2026, 1})
 * @gives new / Level: 7
 */
export function NEXT_PREMIUM(fit: Argument, data: Argument, policies: "all" | "in force" = "all"): Table {
  const model = readFit(fit);
  if (!usesEarlierRows(model.model))
    fit.fail("it must come from PANEL_FIT or SCORE_FIT; other fits do not use a policy's past.");
  const frame = policies === "all" ? readFrameFor(model, data, "predict") : readPolicies(model, data);
  const ids = frame.policy?.labels ?? [];
  const calendar = frame.period && new Calendar(frame.period);
  const rows = nextYears(model, frame).flatMap(({ lastRow, level, coefficient, premium }, i) => {
    const inForce = calendar && (calendar.isCurrent(lastRow) ? "yes" : "no");
    if (policies === "in force" && inForce === "no") return [];
    return [[ids[i], level, coefficient, premium, frame.periodField?.cell(lastRow), inForce].map(orBlank)];
  });
  return [["Policy", "Level", "Coefficient", "Premium", "Last period", "In force"], ...rows];
}

/**
 * A fitted claim score as a scale table, with a premium of 100 at level 1, for the scale functions.
 * @customfunction
 * @param fit A fit from SCORE_FIT.
 * @example =BMS.SCORE_SCALE(BMS.SCORE_FIT(BMS.SIMULATE(500, 5), "claims ~ policy(policy) + period(year)", 11, 6, 1))
 * @gives 2 / 1: 8
 */
export function SCORE_SCALE(fit: Argument): Table {
  const model = readFit(fit);
  if (!model.model.startsWith("score-")) fit.fail("it must come from SCORE_FIT.");
  return scaleTable(scoreScale(structureOf(model), model.parameters.Delta.value));
}

/**
 * The lasting rise in premium that one claim brings to a policy with no other, by the year in which it comes.
 *
 * Under a Harvey-Fernandes fit it grows with every claim-free year, which is the paper's warning against those models.
 * @customfunction
 * @param fit A fit from PANEL_FIT.
 * @param years The year of the claim, from 1, or a range.
 * @example =BMS.CLAIM_IMPACT({"Model", "hf-nbbeta"; "Formula", "n ~ 1"; "a", 264.818; "b", 5.5; "Nu", 0.9; "Term", "Estimate"; "Intercept", 1.527}, 1)
 * @gives 0.182
 */
export function CLAIM_IMPACT(fit: Argument, years: Argument): Grid {
  const model = readFit(fit);
  if (!usesEarlierRows(model.model) || model.model.startsWith("score-")) fit.fail("it must come from PANEL_FIT.");
  return broadcastAll([numbers(years, { ...SCALE_YEARS, least: 1 })], (all) =>
    all.map((year) => claimImpact(model, year)),
  );
}
