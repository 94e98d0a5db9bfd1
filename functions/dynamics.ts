/** What a panel model or a claim score implies over the years (Boucher and Pigeon). */
import { claimImpact, shapeOf, structureOf } from "../src/panels/raters.js";
import { scoreCovariances, scoreScale } from "../src/panels/score.js";
import { usesEarlierRows } from "../src/regression/fit.js";
import type { Argument } from "./cells/argument.js";
import { broadcastAll, numbers } from "./cells/broadcast.js";
import type { Grid, Table } from "./cells/cell.js";
import { readFit } from "./cells/fit.js";
import { FREQUENCY, FROM_ONE, LEVELS, NOT_NEGATIVE, SCALE_YEARS } from "./cells/rules.js";
import { scaleTable } from "./cells/scale.js";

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
 * A fitted claim score as a scale table, with a premium of 100 at level 1, for the scale functions.
 * @customfunction
 * @param fit A fit from SCORE_FIT.
 * @example =BMS.SCORE_SCALE(BMS.SCORE_FIT(BMS.SIMULATE(500, 5), "claims ~ policy(policy) + period(year)", 11, 6, 1))
 * @gives 2 / 1: 8
 */
export function SCORE_SCALE(fit: Argument): Table {
  const model = readFit(fit);
  if (!model.model.startsWith("score-")) fit.fail("it must come from SCORE_FIT.");
  return scaleTable(scoreScale(structureOf(model), model.parameters.Delta.value, shapeOf(model)));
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
