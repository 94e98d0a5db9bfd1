/** Fit claim counts. */
import { call, section, type Node, type Plan, type Section } from "../../plan/plan.js";
import { FAMILY_NAMES } from "../shared/model.js";

export type FitFamily = keyof typeof FAMILY_NAMES;

const FITS = {
  poisson: "POISSON_FIT",
  nb: "NB_FIT",
  pig: "PIG_FIT",
  hofmann: "HOFMANN_FIT",
  mixture: "MIXTURE_FIT",
} as const;

export const COMPARED = "Families compared";

const comparison = (counts: Node): Section => section(COMPARED, call("COMPARE_FITS", counts));

export function comparisonPlan(counts: Node): Plan {
  return { name: "Claim counts", sections: [comparison(counts)] };
}

export function countsPlan(counts: Node, family: FitFamily): Plan {
  const fit = call(FITS[family], counts);
  const fitted = call("FITTED", fit, counts);
  return {
    name: "Claim counts",
    focus: fit,
    sections: [
      comparison(counts),
      section(`${FAMILY_NAMES[family]} fit`, fit, {
        shape: "block",
        format: "0.00000",
        spareRows: family === "mixture" ? 6 : 1,
      }),
      section("Chi-square test", call("CHI_SQUARE", fit, counts), { shape: "block", spareRows: 1 }),
      section("Observed and fitted", fitted, { format: "#,##0" }),
    ],
    charts: () => [
      {
        kind: "column",
        title: "Observed and fitted",
        xTitle: "Claims",
        yTitle: "Policies",
        logarithmic: true,
        x: { node: fitted, column: 0 },
        series: ["Observed", "Fitted"].map((name, i) => ({ name, node: fitted, column: i + 1 })),
      },
    ],
  };
}
