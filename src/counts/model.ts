/** The families of claim-count models, and the law that each one stands for. */
import type { Law, Point } from "./law.js";
import { blendLaw, type CountLaw, type Part } from "./laws/blend.js";
import { gammaLaw } from "./laws/gamma.js";
import type { HofmannParameters } from "./laws/hofmann-density.js";
import { hofmannLaw } from "./laws/hofmann.js";
import { pointLaw } from "./laws/point.js";

/** An a priori class: a gamma law of this mean and coefficient of variation (Taylor). */
export interface RiskClass extends Point {
  cv: number;
}

/** Each claim is of a type, independently of all else, and scores its points: a whole number, perhaps 0. */
export interface ClaimType {
  points: number;
  share: number;
}

/** Only scales heed the types, whose shares sum to 1. Without them, every claim scores one point. */
export type Model = FrequencyModel & { types?: ClaimType[] };

/** Weights are positive and sum to 1. */
type FrequencyModel =
  | { family: "poisson"; mean: number }
  | { family: "nb"; shape: number; rate: number }
  | { family: "pig"; mean: number; beta: number }
  | ({ family: "hofmann" } & HofmannParameters)
  | { family: "mixture"; points: Point[] }
  | { family: "portfolio"; classes: RiskClass[] };

export type Family = Model["family"];

function classLaw({ frequency, cv }: RiskClass): Law {
  return cv < 1e-20 ? pointLaw(frequency) : gammaLaw(1 / cv ** 2, 1 / (cv ** 2 * frequency));
}

/** The model as a blend of laws that each have a spread. */
export function partsOf(model: Model): Part[] {
  const whole = (law: Law): Part[] => [{ law, weight: 1 }];
  switch (model.family) {
    case "poisson":
      return whole(pointLaw(model.mean));
    case "nb":
      return whole(gammaLaw(model.shape, model.rate));
    case "pig":
      return whole(hofmannLaw({ p: model.mean, c: 2 * model.beta, a: 0.5, delta: 0 }));
    case "hofmann":
      return whole(hofmannLaw(model));
    case "mixture":
      return model.points.map(({ frequency, weight }) => ({ law: pointLaw(frequency), weight }));
    case "portfolio":
      return model.classes.map((riskClass) => ({ law: classLaw(riskClass), weight: riskClass.weight }));
  }
}

export function lawOf(model: Model): CountLaw {
  const parts = partsOf(model);
  return parts.length === 1 ? parts[0].law : blendLaw(parts);
}

/** How many numbers it takes to fix the model, for AIC and for degrees of freedom. */
export function parameterCount(model: Model): number {
  switch (model.family) {
    case "poisson":
      return 1;
    case "nb":
    case "pig":
      return 2;
    case "hofmann":
      return model.delta > 0 ? 4 : 3;
    case "mixture":
      return 2 * model.points.length - 1;
    case "portfolio":
      return 3 * model.classes.length - 1;
  }
}
