/** Each policy's bonus-malus coefficients on frequency, cost and pure premium: Pinquet's whole method. */
import { failAt } from "../errors.js";
import { totalsBy } from "../numerics/groups.js";
import { fitRandomEffect } from "../panels/effect-fit.js";
import { reportProgress } from "../progress.js";
import type { CostRegression } from "../regression/cost-regression.js";
import type { CountRegression } from "../regression/count-regression.js";
import type { CostFamily } from "../regression/fit.js";
import { annualRates, withExposure } from "../regression/predict.js";
import { frequencyCoefficient, gammaCostCoefficient, lognormalCostCoefficient } from "./coefficients.js";
import { fitCostEffect } from "./effect-fit.js";
import { policyCounts } from "./heterogeneity.js";
import { fitJoint, ownersOfClaims } from "./joint-fit.js";
import { jointCoefficients, jointProblem } from "./joint-model.js";

/** Correlated log-normal effects, or a gamma effect on frequency with an independent effect on cost. */
export type ExperienceModel = "joint" | CostFamily;

/** Expected claims, claims, residuals, and the coefficients on frequency, cost and premium. */
export type PolicyRating = number[];

function rateJointly(frequency: CountRegression, cost: CostRegression): PolicyRating[] {
  const model = fitJoint(frequency, cost);
  const problem = jointProblem(model);
  if (problem) {
    failAt(
      "model",
      `the joint estimates do not form a covariance matrix: ${problem}. Use "gamma" or "lognormal" instead.`,
    );
  }
  const owners = ownersOfClaims(frequency.frame, cost.frame);
  const { claims, expected } = policyCounts(frequency);
  const costs = totalsBy(owners);
  // Residuals are from the corrected intercept of formula 7.
  const residuals = totalsBy(
    owners,
    cost.residuals(cost.maximum("lognormal").point).map((r) => r + model.vcn),
  );
  return Array.from(claims, (n, i) => {
    if (i % 10_000 === 0) reportProgress("Rating each policy", i / claims.length);
    const history = { expected: expected[i], claims: n, costs: costs[i], residuals: residuals[i] };
    return [expected[i], n, residuals[i], ...jointCoefficients(model, history, ["frequency", "cost", "premium"])];
  });
}

function rateIndependently(frequency: CountRegression, cost: CostRegression, family: CostFamily): PolicyRating[] {
  const owners = ownersOfClaims(frequency.frame, cost.frame);
  const countFit = fitRandomEffect(frequency, "mvnb");
  const { claims, expected } = policyCounts(
    frequency,
    withExposure(frequency.frame, annualRates(countFit, frequency.frame)),
  );
  const costFit = fitCostEffect(cost, family);
  const { Eta, Sigma2, Variance } = costFit.parameters;
  const means = withExposure(cost.frame, annualRates(costFit, cost.frame));
  const ratios = cost.frame.response.map((actual, row) => actual / means[row]);
  const costs = totalsBy(owners);
  const totals = totalsBy(
    owners,
    family === "gamma" ? ratios : ratios.map((r) => Math.log(r) + (Sigma2.value + Variance.value) / 2),
  );
  return Array.from(claims, (n, i) => {
    const onFrequency = frequencyCoefficient(1 / countFit.parameters.Kappa.value, expected[i], n);
    const [residuals, onCost] =
      family === "gamma"
        ? [totals[i] - costs[i], gammaCostCoefficient(Eta.value, costs[i], totals[i])]
        : [totals[i], lognormalCostCoefficient(Variance.value, Sigma2.value, costs[i], totals[i])];
    return [expected[i], n, residuals, onFrequency, onCost, onFrequency * onCost];
  });
}

export function ratePolicies(frequency: CountRegression, cost: CostRegression, model: ExperienceModel): PolicyRating[] {
  return model === "joint" ? rateJointly(frequency, cost) : rateIndependently(frequency, cost, model);
}
