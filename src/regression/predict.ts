/** What a fit's terms say of rows of data, before any claim history. */
import { shown, someOf } from "../errors.js";
import { nameFinder, nameKey } from "../names.js";
import { logPoisson } from "../numerics/special.js";
import { noteOf, SEPARATED, type Predictor, type Term } from "./fit.js";
import { refuseRows, type Factor, type Frame } from "./frame.js";

/** No frequency is exp(15), so a row that a separated fit puts there is on the wrong side of its infinite estimates. */
const UNBOUNDED = 15;
/** The log of a frequency that stands for 0, and is still safe to divide by. */
const NEGLIGIBLE = -100;

export function termsOf({ terms }: Predictor, column: string): Term[] {
  return terms.filter((term) => term.column !== undefined && nameKey(term.column) === nameKey(column));
}

/** The fit's term for each level that the data has. */
export function levelTerms(fit: Predictor, frame: Frame, factor: Factor): Term[] {
  const terms = termsOf(fit, factor.name);
  const known = terms.map(({ level }) => level ?? "");
  const find = nameFinder(known);
  const found = factor.labels.map(find);
  if (found.includes(undefined)) {
    const problem = (row: number): string =>
      `the fit has never seen the level ${shown(factor.labels[factor.of[row]])}; it has ${someOf(known)}.`;
    refuseRows(frame, (row) => found[factor.of[row]] === undefined, factor.name, problem);
  }
  return found.map((index) => terms[index as number]);
}

/** Each row's a priori mean for an exposure of 1: exp(x'beta), and for log-normal costs half their variance more. */
export function annualRates(fit: Predictor, frame: Frame): Float64Array {
  const { Sigma2, Variance } = fit.parameters;
  const logs = new Float64Array(frame.rows).fill(
    fit.terms[0].value + ((Sigma2?.value ?? 0) + (Variance?.value ?? 0)) / 2,
  );
  for (const covariate of frame.covariates) {
    if (covariate.kind === "slope") {
      const [{ value }] = termsOf(fit, covariate.name);
      for (let row = 0; row < logs.length; row++) logs[row] += value * covariate.values[row];
    } else {
      const effects = Float64Array.from(levelTerms(fit, frame, covariate), ({ value }) => value);
      for (let row = 0; row < logs.length; row++) logs[row] += effects[covariate.of[row]];
    }
  }
  if (noteOf(fit, SEPARATED) !== undefined) {
    const problem = "the fit saw no row like it, and its terms with no finite estimate give it no finite frequency.";
    refuseRows(frame, (row) => logs[row] > UNBOUNDED, undefined, problem);
    for (let row = 0; row < logs.length; row++) logs[row] = Math.max(NEGLIGIBLE, logs[row]);
  }
  const isFar = (row: number): boolean => !(Math.abs(logs[row]) < 600);
  refuseRows(frame, isFar, undefined, "its covariates lie too far from the fit's to predict.");
  for (let row = 0; row < logs.length; row++) logs[row] = Math.exp(logs[row]);
  return logs;
}

export function withExposure(frame: Frame, rates: Float64Array): Float64Array {
  return rates.map((rate, row) => rate * frame.exposure[row]);
}

export interface Validation {
  squaredError: number;
  poissonLogLikelihood: number;
}

/** The two out-of-sample measures of Boucher and Pigeon, tables 4 and 6. */
export function validate({ response }: Frame, means: Float64Array): Validation {
  let [squaredError, poissonLogLikelihood] = [0, 0];
  for (let row = 0; row < means.length; row++) {
    squaredError += (response[row] - means[row]) ** 2;
    poissonLogLikelihood += logPoisson(response[row], means[row]);
  }
  return { squaredError, poissonLogLikelihood };
}
