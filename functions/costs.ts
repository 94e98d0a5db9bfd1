/** Cost of claims (Pinquet). */
import {
  ensureClaimsBehind,
  frequencyCoefficient,
  gammaCostCoefficient,
  lognormalCostCoefficient,
} from "../src/costs/coefficients.js";
import { fitCostEffect } from "../src/costs/effect-fit.js";
import { ratePolicies, type ExperienceModel } from "../src/costs/experience.js";
import {
  costHeterogeneity,
  disagreementNotes,
  frequencyHeterogeneity,
  verdict,
  type Heterogeneity,
} from "../src/costs/heterogeneity.js";
import { fitJoint } from "../src/costs/joint-fit.js";
import { jointCoefficients, type Risk } from "../src/costs/joint-model.js";
import { NO_PAIRS, pairTest } from "../src/costs/pairs.js";
import { costRevelation, frequencyRevelation, type Revelation } from "../src/costs/revelation.js";
import { CostRegression } from "../src/regression/cost-regression.js";
import { CountRegression } from "../src/regression/count-regression.js";
import { refuseWeights } from "../src/regression/formula.js";
import type { CostFamily } from "../src/regression/fit.js";
import type { Argument } from "./cells/argument.js";
import { noteRows, orBlank } from "./cells/block.js";
import { broadcast, numbers } from "./cells/broadcast.js";
import { isBlank, type Grid, type Table } from "./cells/cell.js";
import { readFrame } from "./cells/data/frame.js";
import { fitTable } from "./cells/fit.js";
import { ensureJoint, jointRows, LOG_VARIANCE, readJoint } from "./cells/joint.js";
import { ratingCells, readBounds, summaryCells } from "./cells/ratings.js";
import { ANY, CLAIMS, NOT_NEGATIVE, POSITIVE, POSITIVE_FREQUENCY, YEARS, type Rule } from "./cells/rules.js";

const countsIn = (data: Argument, formula: Argument): CountRegression =>
  new CountRegression(readFrame(data, formula, "poisson"));

function costsIn(data: Argument, formula: Argument): CostRegression {
  const frame = readFrame(data, formula, "lognormal");
  refuseWeights(frame.formula);
  return new CostRegression(frame);
}

function heterogeneityRows(test: Heterogeneity, conclusion: string): Table {
  return [
    ["Observed", test.observed],
    ["Expected", test.expected],
    ["Verdict", conclusion],
    ["Variance", test.variance],
    ["Statistic", test.statistic],
    ["P-value", test.pValue],
  ];
}

/**
 * Tests whether policies differ enough, beyond the tariff, for experience rating to exist.
 *
 * Observed and Expected are the two sides of Pinquet's condition. Variance is the one-step estimate of the policy
 * effect's variance, and Statistic and P-value are its one-sided score test. For costs a heavy tail can pass that test,
 * so the Verdict rests on the last rows: the rank correlation within pairs of claims of one policy, and its test.
 * @customfunction
 * @cancelable
 * @param data Policy-years for "poisson", or claims for the other two.
 * @param formula The a priori model, with policy(id).
 * @param family "poisson" for claim counts; "gamma" or "lognormal" for claim costs.
 * @example =BMS.OVERDISPERSION({"id", "claims"; "a", 0; "b", 0; "c", 3}, "claims ~ policy(id)", "poisson")
 * @gives Observed: 6
 */
export function OVERDISPERSION(data: Argument, formula: Argument, family: "poisson" | CostFamily): Table {
  if (family === "poisson") {
    const test = frequencyHeterogeneity(countsIn(data, formula));
    return heterogeneityRows(test, verdict(test));
  }
  const costs = costsIn(data, formula);
  const [test, pairs] = [costHeterogeneity(costs, family), pairTest(costs)];
  return [
    ...heterogeneityRows(test, pairs ? verdict(pairs) : NO_PAIRS),
    ["Pairs", pairs?.pairs ?? 0],
    ["Pair correlation", orBlank(pairs?.correlation)],
    ["Pair statistic", orBlank(pairs?.statistic)],
    ["Pair P-value", orBlank(pairs?.pValue)],
    ...noteRows(disagreementNotes(test, pairs)),
  ];
}

/**
 * Fits claim costs with a hidden effect for each policy, by maximum likelihood.
 *
 * The family gamma is the GB2 model (Shape, Delta, Eta), and its terms are those of the mean cost. The family lognormal
 * has Sigma2 and the effect's Variance. Kolmogorov-Smirnov judges the a priori model: the lower, the better the family.
 * Actual/expected follows the terms, with a Note if it is over 5% from 1, or if pairs of claims do not support the effect.
 * @customfunction
 * @cancelable
 * @param claims A range with a header and a row for each claim.
 * @param formula Text such as "cost ~ zone + policy(id)".
 * @param family "gamma" or "lognormal".
 * @example =BMS.COST_FIT({"id", "cost"; "a", 100; "a", 200; "b", 800; "b", 1600}, "cost ~ policy(id)", "lognormal")
 * @gives Sigma2: 0.240227
 */
export function COST_FIT(claims: Argument, formula: Argument, family: CostFamily): Table {
  return fitTable(fitCostEffect(costsIn(claims, formula), family));
}

/**
 * Estimates the joint law of a policy's effects on its frequency and on its costs, by moments.
 *
 * The estimates need not form a covariance matrix. A Note says when they do not. Claims may lack a cost, if that has
 * nothing to do with their size.
 * @customfunction
 * @cancelable
 * @param policies A range with a header and a row for each policy-year.
 * @param formula The model of the counts, with policy(id).
 * @param claims A range with a header and a row for each claim.
 * @param costFormula The model of the costs, with policy(id).
 * @example =BMS.JOINT_FIT(BMS.SIMULATE(2000, 5), "claims ~ zone + exposure(exposure) + policy(policy)", BMS.SIMULATE(2000, 5, 1, "claims"), "cost ~ zone + policy(policy)")
 * @gives Vnn: 0.596
 */
export function JOINT_FIT(policies: Argument, formula: Argument, claims: Argument, costFormula: Argument): Table {
  const fit = fitJoint(countsIn(policies, formula), costsIn(claims, costFormula));
  return [
    ...jointRows(fit),
    ["Frequency intercept", fit.frequencyIntercept],
    ["Cost intercept", fit.costIntercept],
    ...noteRows(fit.notes),
  ];
}

/**
 * A joint model from its parameters.
 * @customfunction
 * @param vnn The variance of the effect on ln(frequency).
 * @param vcn The covariance of the two effects.
 * @param vcc The variance of the effect on ln(cost).
 * @param sigma2 The variance of ln(cost) within a policy.
 * @example =BMS.JOINT_MODEL(0.442, 0.013, 0.166, 0.861)
 * @gives Correlation: 0.048
 */
export function JOINT_MODEL(vnn: Argument, vcn: Argument, vcc: Argument, sigma2: Argument): Table {
  const variance = { ...LOG_VARIANCE, least: 0 };
  const model = {
    vnn: vnn.number(variance),
    vcn: vcn.number(ANY),
    vcc: vcc.number(variance),
    sigma2: sigma2.number({ ...POSITIVE, most: 100 }),
  };
  return jointRows(ensureJoint(model, vcn.name));
}

/**
 * The bonus-malus coefficient on frequency, under a gamma policy effect.
 * @customfunction
 * @param variance The variance of the effect, or a range of them.
 * @param expected The a priori expected claims over the whole history, or a range.
 * @param claims The claims over that history, or a range.
 * @example =BMS.FREQUENCY_COEF(0.555, 0.5, 0)
 * @gives 0.783
 */
export function FREQUENCY_COEF(variance: Argument, expected: Argument, claims: Argument): Grid {
  return broadcast(
    [numbers(variance, NOT_NEGATIVE), numbers(expected, NOT_NEGATIVE), numbers(claims, CLAIMS)],
    frequencyCoefficient,
  );
}

/**
 * The bonus-malus coefficient on the cost of a claim, under the gamma (GB2) model.
 * @customfunction
 * @param eta Eta from COST_FIT, or a range.
 * @param claims The number of claims, or a range.
 * @param ratios The sum over those claims of actual over expected cost, or a range.
 * @example =BMS.GAMMA_COST_COEF(1.45, 1, 2)
 * @gives 1.408
 */
export function GAMMA_COST_COEF(eta: Argument, claims: Argument, ratios: Argument): Grid {
  return broadcast(
    [numbers(eta, POSITIVE), numbers(claims, CLAIMS), numbers(ratios, NOT_NEGATIVE)],
    gammaCostCoefficient,
  );
}

/**
 * The bonus-malus coefficient on the cost of a claim, under the log-normal model.
 * @customfunction
 * @param variance The variance of the policy effect, or a range.
 * @param sigma2 The variance of ln(cost) within a policy, or a range.
 * @param claims The number of claims, or a range.
 * @param residuals The sum of their log-cost residuals, or a range.
 * @example =BMS.LOGNORMAL_COST_COEF(0.172, 0.855, 1, 0.693147)
 * @gives 1.107
 */
export function LOGNORMAL_COST_COEF(variance: Argument, sigma2: Argument, claims: Argument, residuals: Argument): Grid {
  const operands = [
    numbers(variance, NOT_NEGATIVE),
    numbers(sigma2, POSITIVE),
    numbers(claims, CLAIMS),
    numbers(residuals, ANY),
  ];
  return broadcast(operands, lognormalCostCoefficient);
}

/**
 * The bonus-malus coefficient under the joint model, by quadrature.
 * @customfunction
 * @cancelable
 * @param jointModel A block from JOINT_FIT or JOINT_MODEL.
 * @param expected The a priori expected claims over the whole history, or a range.
 * @param claims The claims over that history, or a range.
 * @param residuals The sum of their log-cost residuals, or a range.
 * @param risk "frequency", "cost" or "premium" (the default).
 * @example =BMS.JOINT_COEF(BMS.JOINT_MODEL(0.442, 0.013, 0.166, 0.861), 0.5, 1, 0)
 * @gives 1.135
 */
export function JOINT_COEF(
  jointModel: Argument,
  expected: Argument,
  claims: Argument,
  residuals: Argument,
  risk: Risk = "premium",
): Grid {
  const model = readJoint(jointModel);
  const sums = numbers(residuals, { least: -1e8, most: 1e8 });
  return broadcast(
    [numbers(expected, { least: 0, limit: "claims" }), numbers(claims, CLAIMS), sums],
    (due, n, total) => {
      ensureClaimsBehind(residuals.name, total, n);
      return jointCoefficients(model, { expected: due, claims: n, costs: n, residuals: total }, [risk])[0];
    },
  );
}

/**
 * Rates every policy on its experience: its coefficients on frequency, on cost and on the pure premium.
 *
 * The model joint has correlated log-normal effects. The models gamma and lognormal have a gamma effect on frequency
 * and an independent effect on costs of that family, both by maximum likelihood. Residuals sums the log-cost residuals
 * or, for gamma, actual over expected cost less 1. A last column Note appears when the fits have something to say.
 * With a floor or a cap, Premium keeps within them, a column Unbounded has it as it was, and the Note counts the
 * policies that they touch. The other premiums are not rebalanced.
 * @customfunction
 * @cancelable
 * @param policies A range with a header and a row for each policy-year.
 * @param formula The model of the counts, with policy(id).
 * @param claims A range with a header and a row for each claim.
 * @param costFormula The model of the costs, with policy(id).
 * @param model "joint" (the default), "gamma" or "lognormal".
 * @param floor The lowest coefficient on the premium, up to 1. Empty or 0 for none.
 * @param cap The highest coefficient on the premium, from 1. Empty or 0 for none.
 * @example =BMS.EXPERIENCE_RATE(BMS.SIMULATE(500, 5), "claims ~ zone + exposure(exposure) + policy(policy)", BMS.SIMULATE(500, 5, 1, "claims"), "cost ~ zone + policy(policy)")
 * @gives P1 / Premium: 1.351
 */
export function EXPERIENCE_RATE(
  policies: Argument,
  formula: Argument,
  claims: Argument,
  costFormula: Argument,
  model: ExperienceModel = "joint",
  floor?: Argument,
  cap?: Argument,
): Table {
  const bounds = readBounds(floor, cap);
  const frequency = countsIn(policies, formula);
  const experience = ratePolicies(frequency, costsIn(claims, costFormula), model);
  return ratingCells(frequency.frame.policy?.labels ?? [], experience, bounds);
}

/**
 * How the coefficients of experience rating spread: their quantiles, the share above 2, and the change in the total.
 *
 * Quantiles and Above 2 count each policy once. Change in total weights each by its Expected claims, so it is the change
 * in total premium if the tariff's cost of a claim is the same for all.
 * @customfunction
 * @param ratings A whole table from EXPERIENCE_RATE.
 * @example =BMS.EXPERIENCE_SUMMARY({"Expected", "Frequency", "Cost", "Premium"; 3, 0.8, 1, 0.8; 1, 2, 1.2, 2.4})
 * @gives Premium / Change in total: 0.2
 */
export function EXPERIENCE_SUMMARY(ratings: Argument): Table {
  return summaryCells(ratings);
}

/** A list with a value for each policy. It may be a column of predictions, which has an empty cell for an empty row. */
function perPolicy(argument: Argument, rule: Rule): number[] {
  const positions = argument.listed().filter((position) => !isBlank(argument.at(position)));
  while (positions.length > 1 && argument.at(positions[positions.length - 1]) === 0) positions.pop();
  return positions.map((position) => argument.numberAt(position, rule));
}

function revelationTable(years: Argument, reveal: (years: number[]) => Revelation[]): Table {
  const elapsed = years.steps(YEARS);
  return [
    ["Years", "Coefficient", "Premium"],
    ...reveal(elapsed).map(({ coefficient, premium }, i) => [elapsed[i], coefficient, premium]),
  ];
}

/**
 * How far experience spreads the frequency coefficients and premiums of a portfolio, as coefficients of variation.
 * @customfunction
 * @cancelable
 * @param variance The variance of the policy effect.
 * @param frequencies The a priori yearly frequency of each policy.
 * @param years A number n for 0 to n, or a list of years.
 * @example =BMS.FREQUENCY_REVELATION(0.576, {0.04; 0.06; 0.1}, {1; 5; 20})
 * @gives 5 / Coefficient: 0.301752
 */
export function FREQUENCY_REVELATION(variance: Argument, frequencies: Argument, years: Argument): Table {
  return revelationTable(years, (all) =>
    frequencyRevelation(variance.number(NOT_NEGATIVE), perPolicy(frequencies, POSITIVE_FREQUENCY), all),
  );
}

/**
 * How far experience spreads the cost coefficients and expected costs of a portfolio, under the gamma (GB2) model.
 * @customfunction
 * @cancelable
 * @param delta Delta from COST_FIT. The spread is finite only above 2.
 * @param shape Shape from COST_FIT.
 * @param frequencies The a priori yearly frequency of each policy. Its claims are Poisson.
 * @param years A number n for 0 to n, or a list of years.
 * @param costs The a priori cost of a claim for each policy. By default all are equal.
 * @example =BMS.COST_REVELATION(3.62, 1.807, 0.067, {1; 5})
 * @gives 1 / Coefficient: 0.1287
 */
export function COST_REVELATION(
  delta: Argument,
  shape: Argument,
  frequencies: Argument,
  years: Argument,
  costs?: Argument,
): Table {
  const means = perPolicy(frequencies, POSITIVE_FREQUENCY);
  const amounts = costs ? perPolicy(costs, POSITIVE) : means.map(() => 1);
  if (amounts.length !== means.length)
    costs?.fail(`it has ${amounts.length} values, and frequencies has ${means.length}.`);
  return revelationTable(years, (all) =>
    costRevelation(delta.number({ above: 2 }), shape.number(POSITIVE), means, all, amounts),
  );
}
