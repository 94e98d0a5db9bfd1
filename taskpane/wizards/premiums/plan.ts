/** Premium table. */
import type { Picked } from "../../data/dataset.js";
import { call, picked, section, type Chart, type Lookup, type Node, type Plan } from "../../plan/plan.js";
import { modelNode, type ModelChoice } from "../shared/model.js";
import { remarkOn } from "../shared/remark.js";
import { numberInput, stepsInput } from "../shared/typed-values.js";

export const PRINCIPLES = { expected: "Expected value", utility: "Zero utility", overcharge: "Overcharge penalty" };

export interface PremiumAnswers {
  model: ModelChoice;
  principle: keyof typeof PRINCIPLES;
  years: string;
  claims: string;
  /** The two principles measure aversion on different scales, so each keeps its own. */
  riskAversion: string;
  overchargeAversion: string;
  populations?: Picked;
}

const MOST_LINES = 6;

/** A line for each of the first claim counts, from the first year in which claims can have happened. */
function premiumChart(table: Node, lookup: Lookup): Chart[] {
  const [header, ...years] = lookup(table) ?? [[]];
  const from = years[0]?.[0] === 0 ? 2 : 1;
  const rows = { from, count: years.length + 1 - from };
  const series = header
    .slice(1, MOST_LINES + 1)
    .map((k, i) => ({ name: k === 1 ? "1 claim" : `${k} claims`, node: table, column: i + 1, rows }));
  return rows.count > 1
    ? [
        {
          kind: "line",
          title: "Premium by claim history",
          xTitle: "Years",
          yTitle: "Premium",
          x: { node: table, column: 0, rows },
          series,
        },
      ]
    : [];
}

export function premiumPlan(answers: PremiumAnswers): Plan | undefined {
  const model = modelNode(answers.model, "model");
  if (!model) return undefined;
  const { principle, populations } = answers;
  const shared = [model, stepsInput("Years", answers.years, "years"), stepsInput("Claims", answers.claims, "claims")];
  const table = {
    expected: () => call("POSTERIOR_TABLE", ...shared),
    utility: () =>
      call("ZERO_UTILITY_TABLE", ...shared, numberInput("Risk aversion", answers.riskAversion, "riskAversion")),
    overcharge: () =>
      call(
        "OVERCHARGE_TABLE",
        ...shared,
        numberInput("Aversion to overcharges", answers.overchargeAversion, "overchargeAversion"),
        populations && picked(populations, "populations"),
      ),
  }[principle]();
  return {
    name: "Premium table",
    remark: remarkOn([model]),
    sections: [
      section(`${PRINCIPLES[principle]} premiums, 100 for a new policy`, table, {
        format: "0.00",
        spareRows: 90,
        spareColumns: 20,
      }),
    ],
    charts: (lookup) => premiumChart(table, lookup),
  };
}
