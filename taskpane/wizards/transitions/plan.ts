/** Transition matrix. */
import { brief } from "../../../src/errors.js";
import { LIMITS } from "../../../src/limits.js";
import { PERCENT } from "../../plan/formats.js";
import { call, section, type Plan } from "../../plan/plan.js";
import { byOf, legible, statesOf } from "../shared/by-level.js";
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
  const [by, states] = [byOf(scale), statesOf(scale).length];
  const stationary = call("STATIONARY", scale, model, undefined, by);
  const years = stepsInput("Years", answers.years, "years");
  const byLevel = { spareRows: SPARE_LEVELS };
  const isListed = (states + 1) ** 2 > LIMITS.spillCells.most;
  const moves = isListed
    ? section("Transitions, move by move", call("TRANSITION", scale, frequency, "list"), {
        format: "0.000000",
        formats: { To: "General" },
      })
    : section("Transition matrix", call("TRANSITION", scale, frequency), { ...byLevel, spareColumns: SPARE_LEVELS });
  const shares = [
    section("Steady state", stationary, byLevel),
    section("Shares year by year", call("TRANSIENT", scale, model, years, undefined, by), {
      ...byLevel,
      spareColumns: 40,
      format: PERCENT,
      optional: true,
    }),
  ];
  const byState = section("Steady state, by state", call("STATIONARY", scale, model), { ...byLevel, folded: true });
  const size = `${brief(states)} x ${brief(states)}`;
  return {
    name: "Transitions",
    answer: () => [
      ...(by ? [`This scale has memory. Shares are by level, and moves are between its ${brief(states)} states.`] : []),
      ...(isListed ? [`A ${size} matrix is too large for one formula, so its moves are listed.`] : []),
    ],
    remark: remarkOn([scale, model], frequencyExamples(answers)),
    sections: by ? [...shares, moves, byState, ...rulesSection(scale)] : [...rulesSection(scale), moves, ...shares],
    charts: (lookup) => [legible(sharesChart(stationary, "Steady state"), lookup)],
  };
}
