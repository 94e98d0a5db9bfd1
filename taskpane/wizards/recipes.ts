/** The plan of a saved run, from its answers and its data as read today. */
import type { Recipe } from "../data/runs.js";
import type { Plan } from "../plan/plan.js";
import { experiencePlan } from "./experience/plan.js";
import { scorePlan } from "./score/plan.js";
import { tariffPlan } from "./tariff/plan.js";

export const RECIPES = {
  tariff: { title: "Tariff", plan: tariffPlan },
  experience: { title: "Experience rating", plan: experiencePlan },
  score: { title: "Claim score", plan: scorePlan },
};

export function planOf({ wizard, answers, datasets }: Recipe): Plan {
  return RECIPES[wizard].plan(answers as never, datasets);
}
