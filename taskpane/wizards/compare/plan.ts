/** Compare scales. */
import { call, section, type Plan, type Section } from "../../plan/plan.js";
import { curves, type NamedScale } from "../shared/curves.js";
import { modelNode, type ModelChoice } from "../shared/model.js";
import { rulesSection, scaleName, scaleNode, sharesChart, SPARE_LEVELS, type ScaleChoice } from "../shared/scale.js";
import { numberInput } from "../shared/typed-values.js";

/** The policyholder whose retentions are compared, in the order that RETENTION takes. */
export const POLICYHOLDER = {
  frequency: "Accidents a year",
  basePremium: "Premium at 100",
  meanCost: "Mean cost",
  costCv: "CV of the cost",
  discount: "Discount factor",
};

export interface CompareAnswers {
  scales: ScaleChoice[];
  model: ModelChoice;
  policyholder: Record<keyof typeof POLICYHOLDER, string>;
}

export const letterOf = (index: number): string => String.fromCharCode(65 + index);

export function comparePlan(answers: CompareAnswers): Plan | undefined {
  const model = modelNode(answers.model, "model");
  const scales = answers.scales.flatMap((choice, i): NamedScale[] => {
    const node = scaleNode(choice, `scales.${i}`, `${letterOf(i)}: `);
    return node ? [{ name: `${letterOf(i)}: ${scaleName(choice)}`, node }] : [];
  });
  if (!model || scales.length < answers.scales.length) return undefined;
  const policyholder = Object.entries(POLICYHOLDER).map(([key, label]) =>
    numberInput(label, answers.policyholder[key as keyof typeof POLICYHOLDER], `policyholder.${key}`),
  );
  const shares = scales.map(({ node }) => call("STATIONARY", node, model));
  const { sections, charts } = curves(scales, model);
  const byLevel = { folded: true, spareRows: SPARE_LEVELS };
  const metrics: Section = {
    title: "Metrics",
    parts: scales.map(({ name, node }) => ({
      node: call("SCALE_METRICS", node, model),
      shape: "block",
      headings: ["Scale", name],
    })),
    spareRows: 2,
  };
  return {
    name: "Scales compared",
    sections: [
      metrics,
      ...sections,
      ...scales.map(({ name, node }) =>
        section(`Retentions of ${name}`, call("RETENTION", node, ...policyholder), { spareRows: SPARE_LEVELS }),
      ),
      ...scales.map(({ name }, i) => section(`Steady state of ${name}`, shares[i], byLevel)),
      ...scales.flatMap(({ name, node }) => rulesSection(node, `Rules of ${name}`)),
    ],
    charts: () => [...charts, ...scales.map(({ name }, i) => sharesChart(shares[i], `Shares by level, ${name}`))],
  };
}
