/** Fit claim counts. */
import type { Dataset } from "../../data/dataset.js";
import { RATIO } from "../../plan/formats.js";
import { call, data, section, type Node, type Plan, type Section } from "../../plan/plan.js";
import { formulaInput, type Columns } from "../shared/columns.js";
import { FAMILY_NAMES } from "../shared/model.js";

export type FitFamily = keyof typeof FAMILY_NAMES;

/** Saved runs keep this shape. */
export interface PoliciesAnswers {
  columns: Columns;
  family: FitFamily;
}

const FITS = {
  poisson: "POISSON_FIT",
  nb: "NB_FIT",
  pig: "PIG_FIT",
  hofmann: "HOFMANN_FIT",
  mixture: "MIXTURE_FIT",
} as const;

export const COMPARED = "Families compared";
export const FREQUENCY = "Yearly claim frequency";
export const ONE_YEAR = "No exposure is given, so each policy is assumed to have one full year.";

const comparison = (counts: Node): Section => section(COMPARED, call("COMPARE_FITS", counts));

export function comparisonPlan(counts: Node): Plan {
  return { name: "Claim counts", sections: [comparison(counts)] };
}

/** @param remark What the sheet says of the exposure. */
export function countsPlan(counts: Node, family: FitFamily, remark: string): Plan {
  const fit = call(FITS[family], counts);
  const fitted = call("FITTED", fit, counts);
  return {
    name: "Claim counts",
    remark,
    focus: fit,
    sections: [
      section(FREQUENCY, call("POSTERIOR", fit, 0, 0), { shape: "bare" }),
      section(`${FAMILY_NAMES[family]} fit`, fit, {
        shape: "block",
        format: "0.00000",
        below: true,
        spareRows: family === "mixture" ? 6 : 2,
      }),
      section("Chi-square test", call("CHI_SQUARE", fit, counts), { shape: "block", below: true }),
      section("Observed and fitted", fitted, { format: "#,##0", spareRows: 8 }),
      // Down here, nothing stands in the way of its notes.
      { ...comparison(counts), below: true },
      ...(counts.kind === "call"
        ? [section("Policies counted", counts, { folded: true, below: true, formats: { Exposure: RATIO } })]
        : []),
    ],
    charts: (lookup) => {
      const rows = { from: 1, count: (lookup(fitted) ?? []).filter(([label]) => label !== "Note").length - 1 };
      return [
        {
          kind: "column",
          title: "Observed and fitted",
          xTitle: "Claims",
          yTitle: "Policies",
          logarithmic: true,
          x: { node: fitted, column: 0, rows },
          series: ["Observed", "Fitted"].map((name, i) => ({ name, node: fitted, column: i + 1, rows })),
        },
      ];
    },
  };
}

export const countsOfPolicies = (columns: Columns, policies: Dataset): Node =>
  call("COUNTS", data(policies, "policies"), formulaInput("Formula", columns, "columns.response"));

export function policiesPlan({ columns, family }: PoliciesAnswers, { policies }: Record<string, Dataset>): Plan {
  const remark = "Each policy counts for its own exposure, read as years.";
  return countsPlan(countsOfPolicies(columns, policies), family, columns.exposure ? remark : ONE_YEAR);
}
