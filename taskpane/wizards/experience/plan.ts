/** Experience rating. */
import type { ExperienceModel } from "../../../src/costs/experience.js";
import type { Dataset } from "../../data/dataset.js";
import { beside, call, data, input, list, section, type Plan } from "../../plan/plan.js";
import { formulaInput, type Columns } from "../shared/columns.js";
import { numberBeside } from "../shared/results.js";

/** Saved runs keep this shape. */
export interface ExperienceAnswers {
  counts: Columns;
  costs: Columns;
  model: ExperienceModel;
}

const YEARS = [0, 1, 2, 3, 5, 10, 15, 20, 30];

export function experiencePlan(answers: ExperienceAnswers, datasets: Record<string, Dataset>): Plan {
  const policies = [
    data(datasets.policies, "policies"),
    formulaInput("Formula of the counts", answers.counts, "counts"),
  ];
  const claims = [data(datasets.claims, "claims"), formulaInput("Formula of the costs", answers.costs, "costs")];
  const [frequencyTest, gammaTest, gammaFit] = [
    call("OVERDISPERSION", ...policies, "poisson"),
    call("OVERDISPERSION", ...claims, "gamma"),
    call("COST_FIT", ...claims, "gamma"),
  ];
  const frequencies = call("PREDICT", call("GLM", ...policies), policies[0], "annual");
  const years = list("Years", YEARS);
  const revealed = {
    Frequency: call("FREQUENCY_REVELATION", beside(frequencyTest, "Variance"), frequencies, years),
    "Cost (gamma)": call("COST_REVELATION", beside(gammaFit, "Delta"), beside(gammaFit, "Shape"), frequencies, years),
  };
  const test = { shape: "block", optional: true } as const;
  const fit = { shape: "fit", optional: true, folded: true } as const;
  return {
    name: "Experience rating",
    sections: [
      section("Heterogeneity in frequency", frequencyTest, { shape: "block" }),
      section("Heterogeneity in gamma costs", gammaTest, test),
      section("Heterogeneity in log-normal costs", call("OVERDISPERSION", ...claims, "lognormal"), test),
      section("Gamma costs", gammaFit, fit),
      section("Log-normal costs", call("COST_FIT", ...claims, "lognormal"), fit),
      ...(answers.model === "joint"
        ? [section("Joint model", call("JOINT_FIT", ...policies, ...claims), { shape: "block" })]
        : []),
      section("Each policy", call("EXPERIENCE_RATE", ...policies, ...claims, input("Model", answers.model, "model"))),
      section("Revelation of frequency", revealed.Frequency, { optional: true, folded: true }),
      section("Revelation of gamma costs", revealed["Cost (gamma)"], { optional: true, folded: true }),
    ],
    charts: (lookup) => [
      {
        kind: "line",
        title: "Revelation over time",
        xTitle: "Years observed",
        yTitle: "CV of the coefficient",
        x: { node: lookup(revealed.Frequency) ? revealed.Frequency : revealed["Cost (gamma)"], column: 0 },
        // A heavy tail alone can pass for an effect on costs, so that curve needs the support of the pairs.
        series: Object.entries(revealed)
          .filter(
            ([, node]) => node === revealed.Frequency || Number(numberBeside(lookup(gammaTest), "Pair P-value")) < 0.05,
          )
          .map(([name, node]) => ({ name, node, column: 1 })),
      },
    ],
  };
}
