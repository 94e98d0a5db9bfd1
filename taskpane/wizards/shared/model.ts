/** The claim-count model that a wizard works with. */
import type { Table } from "../../../functions/cells/cell.js";
import { PARAMETERS, type ParametricFamily } from "../../../functions/cells/model.js";
import type { Picked } from "../../data/dataset.js";
import { call, picked, typed, type Node } from "../../plan/plan.js";
import { numberInput } from "./typed-values.js";

export const FAMILY_NAMES = {
  poisson: "Poisson",
  nb: "Negative binomial",
  pig: "Poisson inverse Gaussian",
  hofmann: "Hofmann",
  mixture: "Mixture",
};

/** Taylor 1996, table 4.1. */
export const TAYLOR_CLASSES: Table = [
  ["Frequency", "CV", "Weight"],
  [0.065, 0.75, 4],
  [0.089, 0.65, 18.9],
  [0.114, 0.6, 15.8],
  [0.137, 0.55, 20.1],
  [0.161, 0.5, 12],
  [0.201, 0.45, 11.6],
  [0.249, 0.4, 10.3],
  [0.297, 0.4, 4.5],
  [0.36, 0.4, 2.1],
  [0.505, 0.4, 0.6],
];

export interface ModelChoice {
  source: ParametricFamily | "range" | "taylor";
  range?: Picked;
  /** What is typed for each family, by the label of the parameter. */
  parameters: Record<ParametricFamily, Record<string, string>>;
}

/** Each family starts at its fit to the Swiss counts. */
export function modelChoice(source: ModelChoice["source"]): ModelChoice {
  const parameters = {
    poisson: { Mean: "0.15514" },
    nb: { Shape: "1.0327", Rate: "6.6564" },
    pig: { Mean: "0.15514", Beta: "0.15527" },
    hofmann: { p: "0.15514", c: "0.34807", a: "0.4483", Delta: "0" },
  };
  return { source, parameters };
}

/** Undefined until a range is picked. */
export function modelNode({ source, range, parameters }: ModelChoice, field: string): Node | undefined {
  if (source === "range") return range && picked(range, `${field}.range`);
  if (source === "taylor") return typed("A priori classes", TAYLOR_CLASSES, "table", `${field}.source`);
  const inputs = PARAMETERS[source].map(({ label }) =>
    numberInput(
      `${FAMILY_NAMES[source]} ${label}`,
      parameters[source][label],
      `${field}.parameters.${source}.${label}`,
    ),
  );
  return call("MODEL", source, ...inputs);
}
