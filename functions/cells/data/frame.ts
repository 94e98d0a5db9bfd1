/** Reads the columns that a formula uses. This is the one road from portfolio data to the mathematics. */
import { pick, rowsWhere } from "../../../src/numerics/groups.js";
import { reportProgress } from "../../../src/progress.js";
import { isCostModel, usesEarlierRows, type FitModel, type Predictor } from "../../../src/regression/fit.js";
import {
  parseFormula,
  refuseHistory,
  requireRole,
  type Formula,
  type FormulaTerm,
} from "../../../src/regression/formula.js";
import {
  ensureDistinctPeriods,
  failAtRows,
  firstRows,
  type Covariate,
  type Frame,
} from "../../../src/regression/frame.js";
import { termsOf } from "../../../src/regression/predict.js";
import type { Argument } from "../argument.js";
import { ANY, CLAIMS, NOT_NEGATIVE, POSITIVE, YEARS } from "../rules.js";
import { Field } from "./field.js";
import { readIds, readLevels } from "./labels.js";
import { readPeriods } from "./periods.js";
import { Source } from "./source.js";

interface Reading {
  isCost: boolean;
  response: "needed" | "may be missing" | "unused";
  /** The fit that says which columns are factors. Without one, the formula and the contents decide. */
  fit?: Predictor;
  /** Whether it matters which policies are in force. */
  needsCalendar?: boolean;
  /** The column that holds each policy's level in its first row. */
  start?: string;
}

/** A frame with the indices of its header and of its last row, read or left out, for results that lie beside the data. */
export interface PlacedFrame extends Frame {
  header: number;
  last: number;
  /** The periods as the user wrote them. */
  periodField?: Field;
  /** The column `start`, with one row for each policy: its first. */
  startField?: Field;
}

function readCovariate(field: Field, { name, isFactor, base }: FormulaTerm, fit?: Predictor): Covariate {
  const asFactor = fit ? termsOf(fit, name)[0].level !== undefined : isFactor || field.kind === "text";
  if (asFactor && !fit && !isFactor && field.isBanded) field.note("holds numbers and bands, and was read as a factor.");
  if (asFactor) return { kind: "factor", name: field.name, base, ...readLevels(field) };
  return {
    kind: "slope",
    name: field.name,
    values: field.numbers(ANY, false, fit ? "" : " For levels, put the column in factor()."),
  };
}

function read(data: Argument, formula: Formula, { isCost, response, fit, needsCalendar, start }: Reading): PlacedFrame {
  reportProgress("Reading the data");
  const { exposure, policy, period, experience, history, terms } = formula;
  const others = [...terms.map(({ name }) => name), exposure, policy, period].filter((name) => name !== undefined);
  const earlier = [...history, experience, start].filter((name) => name !== undefined);
  const source = new Source(data, [formula.response, ...others, ...earlier]);
  const columnsOf = (names: string[]): number[] => names.map((name) => source.require(name));
  const used = response === "unused" ? others : [formula.response, ...others];
  const columns = columnsOf(used);
  const neverZero = [exposure, period, isCost && response !== "unused" ? formula.response : undefined];
  const additive = [formula.response, exposure]
    .flatMap((name) => (name === undefined ? [] : source.find(name)))
    .filter((column) => column >= 0);
  source.grid.preload([...new Set([...columns, ...additive])], source.header + 1);
  const rows = source.dataRows({ additive, neverZero: columnsOf(neverZero.filter((name) => name !== undefined)) });
  const fields = Field.all(source, columns, rows);
  const field = (name: string): Field => fields[used.indexOf(name)];
  const frame: PlacedFrame = {
    formula,
    argument: data.name,
    rows: rows.length,
    indices: rows,
    firstRow: source.firstRow,
    header: source.header,
    last: Math.max(rows[rows.length - 1], source.lastLeftOut),
    response:
      response === "unused"
        ? new Float64Array(rows.length).fill(NaN)
        : field(formula.response).numbers(isCost ? POSITIVE : CLAIMS, response === "may be missing"),
    exposure: exposure
      ? field(exposure).numbers(isCost ? POSITIVE : NOT_NEGATIVE)
      : new Float64Array(rows.length).fill(1),
    covariates: terms.map((term) => readCovariate(field(term.name), term, fit)),
    policy: policy ? readIds(field(policy)) : undefined,
    period: period ? readPeriods(field(period), needsCalendar) : undefined,
    periodField: period ? field(period) : undefined,
    history: [],
  };
  if (frame.exposure.includes(0)) {
    const unexposed = rowsWhere(frame.rows, (row) => frame.exposure[row] === 0 && frame.response[row] > 0);
    if (unexposed.length) failAtRows(frame, unexposed, exposure, "the exposure is 0, but the row has a claim.");
  }
  // A policy may have many claims in a period, but only one count of them.
  if (!isCost) ensureDistinctPeriods(frame);
  if (!earlier.length) return frame;
  const firsts = Field.all(source, columnsOf(earlier), pick(rows, firstRows(frame)));
  return {
    ...frame,
    history: history.map((_, j) => firsts[j].numbers(CLAIMS, true)),
    experience: experience ? firsts[history.length].numbers(YEARS, true) : undefined,
    startField: start === undefined ? undefined : firsts[firsts.length - 1],
  };
}

/** The data to which a model of this kind is to be fitted. */
export function readFrame(data: Argument, formula: Argument, model: FitModel): Frame {
  const parsed = parseFormula(formula.text(), formula.name);
  if (!usesEarlierRows(model)) refuseHistory(parsed);
  return read(data, parsed, { isCost: isCostModel(model), response: "needed" });
}

/** The data to which a fit is applied. To predict, only a panel fit needs claims, and only those of earlier rows. */
export function readFrameFor(fit: Predictor, data: Argument, purpose: "predict" | "judge"): PlacedFrame {
  const isPanel = usesEarlierRows(fit.model);
  const formula = isPanel ? fit.formula : { ...fit.formula, policy: undefined, period: undefined };
  const response = purpose === "judge" ? "needed" : isPanel ? "may be missing" : "unused";
  return read(data, formula, { isCost: isCostModel(fit.model), response, fit });
}

function requirePanel(formula: Formula): void {
  for (const role of ["policy", "period"] as const) requireRole(formula, role, "Following policies through time");
}

/** The data whose policies are followed through time under a fit. A policy's last claim counts may be unknown yet. */
export function readPolicies(fit: Predictor, data: Argument, start?: string): PlacedFrame {
  requirePanel(fit.formula);
  return read(data, fit.formula, { isCost: false, response: "may be missing", fit, needsCalendar: true, start });
}

/** The rows of a portfolio under a fit, in no order of time. Their claims are read only if they are wanted. */
export function readRatedRows(fit: Predictor, data: Argument, withClaims: boolean): Frame {
  const formula = { ...fit.formula, history: [], experience: undefined };
  return withClaims
    ? read(data, formula, { isCost: false, response: "may be missing", fit })
    : read(data, { ...formula, policy: undefined, period: undefined }, { isCost: false, response: "unused", fit });
}

/** Only which policy has a row in which period. */
export function readPresence(data: Argument, formula: Argument): Frame {
  const parsed = { ...parseFormula(formula.text(), formula.name), terms: [], history: [], experience: undefined };
  requirePanel(parsed);
  return read(data, parsed, { isCost: false, response: "unused", needsCalendar: true });
}
