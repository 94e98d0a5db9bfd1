/** Transition matrix. */
import { PERCENT } from "../../plan/formats.js";
import { call, section, type Plan } from "../../plan/plan.js";
import { modelNode, type ModelChoice } from "../shared/model.js";
import { remarkOn } from "../shared/remark.js";
import { rulesSection, scaleNode, sharesChart, SPARE_LEVELS, type ScaleChoice } from "../shared/scale.js";
import { numberInput, stepsInput } from "../shared/typed-values.js";

export interface TransitionAnswers {
  scale: ScaleChoice;
  frequency: string;
  years: string;
  /** Whether the shares are those of a whole portfolio, and not of the one frequency. */
  isMixed: boolean;
  model: ModelChoice;
}

export const EXAMPLE_FREQUENCY = "0.1";

export const frequencyExamples = ({ frequency }: TransitionAnswers): string[] =>
  frequency === EXAMPLE_FREQUENCY ? ["the frequency"] : [];

export function transitionPlan(answers: TransitionAnswers): Plan | undefined {
  const scale = scaleNode(answers.scale, "scale");
  const frequency = numberInput("Frequency", answers.frequency, "frequency");
  const model = answers.isMixed ? modelNode(answers.model, "model") : frequency;
  if (!scale || !model) return undefined;
  const stationary = call("STATIONARY", scale, model);
  const years = stepsInput("Years", answers.years, "years");
  const byLevel = { spareRows: SPARE_LEVELS };
  return {
    name: "Transitions",
    remark: remarkOn([scale, model], frequencyExamples(answers)),
    sections: [
      ...rulesSection(scale),
      section("Transition matrix", call("TRANSITION", scale, frequency), { ...byLevel, spareColumns: SPARE_LEVELS }),
      section("Steady state", stationary, byLevel),
      section("Shares year by year", call("TRANSIENT", scale, model, years), {
        ...byLevel,
        spareColumns: 40,
        format: PERCENT,
        optional: true,
      }),
    ],
    charts: () => [sharesChart(stationary, "Steady state")],
  };
}
