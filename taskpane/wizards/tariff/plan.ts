/** Tariff. */
import type { GlmFamily } from "../../../src/regression/fit.js";
import type { Dataset } from "../../data/dataset.js";
import { call, data, input, section, type Chart, type Lookup, type Node, type Plan } from "../../plan/plan.js";
import { formulaInput, hasFactors, type Columns } from "../shared/columns.js";

/** Saved runs keep this shape. */
export interface TariffAnswers {
  columns: Columns;
  family: GlmFamily;
  withRows: boolean;
}

const [RELATIVITY, LOWER, UPPER, FACTOR] = [2, 5, 6, 7];

export function relativityCharts(tariff: Node, lookup: Lookup): Chart[] {
  const factors = lookup(tariff)?.map((row) => String(row[FACTOR])) ?? [];
  return [...new Set(factors.slice(1))].map((factor) => {
    const from = factors.indexOf(factor, 1);
    const rows = { from, count: factors.lastIndexOf(factor) - from + 1 };
    const series = Object.entries({ Relativity: RELATIVITY, "Lower 95%": LOWER, "Upper 95%": UPPER });
    return {
      kind: "interval",
      title: `Relativities of ${factor}, with 95% intervals`,
      xTitle: factor,
      yTitle: "Relativity",
      x: { node: tariff, column: 0, rows },
      series: series.map(([name, column]) => ({ name, node: tariff, column, rows })),
    };
  });
}

export function tariffPlan({ columns, family, withRows }: TariffAnswers, { portfolio }: Record<string, Dataset>): Plan {
  const rows = data(portfolio, "portfolio");
  const fit = call("GLM", rows, formulaInput("Formula", columns, "columns"), input("Family", family, "family"));
  const tariff = call("TARIFF", fit, rows);
  return {
    name: "Tariff",
    focus: fit,
    sections: [
      section("Fit", fit, { shape: "fit" }),
      ...(hasFactors(columns, portfolio) ? [section("Relativities", tariff)] : []),
      ...(withRows ? [section("Each row", call("PREDICT", fit, rows), { headings: ["Expected"], folded: true })] : []),
    ],
    charts: (lookup) => relativityCharts(tariff, lookup),
  };
}
