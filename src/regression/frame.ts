/** The columns that a formula uses, as typed values. */
import { failAt, shown } from "../errors.js";
import { pick, refine, type Groups } from "../numerics/groups.js";
import { requireRole, type Formula } from "./formula.js";

/** Rows grouped by a label: the levels of a factor, or the ids of policies. */
export interface Labelled extends Groups {
  labels: (string | number)[];
}

export interface Factor extends Labelled {
  kind: "factor";
  name: string;
  base?: string;
}

export interface Slope {
  kind: "slope";
  name: string;
  values: Float64Array;
}

export type Covariate = Factor | Slope;

export interface Frame {
  formula: Formula;
  /** The argument that the rows came from, and the number by which the user knows each, for messages. */
  argument: string;
  rowNumbers: Int32Array;
  rows: number;
  /** NaN where a row is yet to be observed, which only predictions allow. */
  response: Float64Array;
  /** All 1 where the formula has none. */
  exposure: Float64Array;
  covariates: Covariate[];
  policy?: Labelled;
  period?: Float64Array;
  /** These two are read on a policy's first row only, and are NaN where blank. */
  history: Float64Array[];
  experience?: Float64Array;
}

export function failAtRow(frame: Frame, row: number, column: string | undefined, problem: string): never {
  const place = `row ${frame.rowNumbers[row]}${column === undefined ? "" : `, column ${shown(column)}`}`;
  return failAt(frame.argument, problem, place);
}

export function policiesOf(frame: Frame, purpose: string): Labelled {
  requireRole(frame.formula, "policy", purpose);
  return frame.policy as Labelled;
}

/** A policy has one row of claim counts a period. */
export function ensureDistinctPeriods(frame: Frame): void {
  const { policy, period } = frame;
  if (!policy || !period) return;
  const { of, count } = refine(policy, period);
  if (count === frame.rows) return;
  // Until the first repeat, every row starts a group that has its own number.
  const row = of.findIndex((group, i) => group !== i);
  const id = shown(policy.labels[policy.of[row]]);
  failAtRow(
    frame,
    row,
    frame.formula.period,
    `policy ${id} already has this period, in row ${frame.rowNumbers[of[row]]}.`,
  );
}

/** Some rows of a labelled column, without the labels that none of them has. */
function pickLabelled<T extends Labelled>(column: T, rows: Int32Array): T {
  const of = pick(column.of, rows);
  const renumbered = new Int32Array(column.count);
  for (let i = 0; i < of.length; i++) renumbered[of[i]] = 1;
  const labels: Labelled["labels"] = [];
  renumbered.forEach((used, code) => used && (renumbered[code] = labels.push(column.labels[code]) - 1));
  return { ...column, of: of.map((code) => renumbered[code]), count: labels.length, labels };
}

export function subset(frame: Frame, rows: Int32Array): Frame {
  return {
    ...frame,
    rows: rows.length,
    rowNumbers: pick(frame.rowNumbers, rows),
    response: pick(frame.response, rows),
    exposure: pick(frame.exposure, rows),
    covariates: frame.covariates.map((covariate) =>
      covariate.kind === "factor"
        ? pickLabelled(covariate, rows)
        : { ...covariate, values: pick(covariate.values, rows) },
    ),
    policy: frame.policy && pickLabelled(frame.policy, rows),
    period: frame.period && pick(frame.period, rows),
    history: frame.history.map((column) => pick(column, rows)),
    experience: frame.experience && pick(frame.experience, rows),
  };
}
