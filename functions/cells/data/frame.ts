/** Reads the columns that a formula uses. This is the one road from portfolio data to the mathematics. */
import { reportProgress } from "../../../src/progress.js";
import { isCostModel, usesEarlierRows, type FitModel, type Predictor } from "../../../src/regression/fit.js";
import { parseFormula, refuseHistory, type Formula, type FormulaTerm } from "../../../src/regression/formula.js";
import { ensureDistinctPeriods, failAtRow, type Covariate, type Frame } from "../../../src/regression/frame.js";
import { termsOf } from "../../../src/regression/predict.js";
import type { Argument } from "../argument.js";
import { ANY, CLAIMS, NOT_NEGATIVE, POSITIVE, YEARS } from "../rules.js";
import { Field } from "./field.js";
import { readLabels, readLevels } from "./labels.js";
import { readPeriods } from "./periods.js";
import { Source } from "./source.js";

interface Reading {
  isCost: boolean;
  response: "needed" | "may be missing" | "unused";
  /** The fit that says which columns are factors. Without one, the formula and the contents decide. */
  fit?: Predictor;
}

/** A frame, and how far below the header each of its rows stands, for results that lie beside the data. */
export interface PlacedFrame extends Frame {
  offsets: Int32Array;
}

function readCovariate(field: Field, { name, isFactor, base }: FormulaTerm, fit?: Predictor): Covariate {
  const asFactor = fit ? termsOf(fit, name)[0].level !== undefined : isFactor || field.kind === "text";
  if (asFactor) return { kind: "factor", name: field.name, base, ...readLevels(field) };
  return {
    kind: "slope",
    name: field.name,
    values: field.numbers(ANY, false, fit ? "" : " For levels, put the column in factor()."),
  };
}

function read(data: Argument, formula: Formula, { isCost, response, fit }: Reading): PlacedFrame {
  reportProgress("Reading the data");
  const { exposure, policy, period, experience, history, terms } = formula;
  const others = [...terms.map(({ name }) => name), exposure, policy, period, experience, ...history].filter(
    (name) => name !== undefined,
  );
  const source = new Source(data.name, data.raw, [formula.response, ...others]);
  const responseColumn = response === "unused" ? source.find(formula.response) : source.require(formula.response);
  source.load([...(response === "unused" ? [] : [responseColumn]), ...others.map((name) => source.require(name))]);
  const neverZero = [exposure, period, isCost && response !== "unused" ? formula.response : undefined];
  const rows = source.dataRows(
    responseColumn,
    neverZero.flatMap((name) => (name ? [source.require(name)] : [])),
  );
  const field = (name: string): Field => new Field(source, source.require(name), rows);
  const frame: PlacedFrame = {
    formula,
    argument: data.name,
    rows: rows.length,
    rowNumbers: shifted(rows, source.firstRow),
    offsets: shifted(rows, -source.header - 1),
    response:
      response === "unused"
        ? new Float64Array(rows.length).fill(NaN)
        : field(formula.response).numbers(isCost ? POSITIVE : CLAIMS, response === "may be missing"),
    exposure: exposure
      ? field(exposure).numbers(isCost ? POSITIVE : NOT_NEGATIVE)
      : new Float64Array(rows.length).fill(1),
    covariates: terms.map((term) => readCovariate(field(term.name), term, fit)),
    policy: policy ? readLabels(field(policy)) : undefined,
    period: period ? readPeriods(field(period)) : undefined,
    history: history.map((name) => field(name).numbers(CLAIMS, true)),
    experience: experience ? field(experience).numbers(YEARS, true) : undefined,
  };
  for (let row = frame.exposure.indexOf(0); row >= 0; row = frame.exposure.indexOf(0, row + 1)) {
    if (frame.response[row] > 0) failAtRow(frame, row, exposure, "the exposure is 0, but the row has a claim.");
  }
  // A policy may have many claims in a period, but only one count of them.
  if (!isCost) ensureDistinctPeriods(frame);
  return frame;
}

function shifted(rows: Int32Array, by: number): Int32Array {
  const result = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) result[i] = rows[i] + by;
  return result;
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
