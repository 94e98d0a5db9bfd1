/** Regression fits in cells: summary rows, then the header Term | Estimate | Std error, then the terms. */
import { shown } from "../../src/errors.js";
import { nameKey, tidy } from "../../src/names.js";
import {
  criteria,
  termLabel,
  type Estimate,
  type Fit,
  type FitModel,
  type Predictor,
  type Term,
} from "../../src/regression/fit.js";
import { parseFormula, type Formula } from "../../src/regression/formula.js";
import type { Argument } from "./argument.js";
import { Block, findLabel, noteRows, orBlank } from "./block.js";
import { isVoid, type Table } from "./cell.js";
import { ANY, FROM_ONE, LEVELS, NOT_NEGATIVE, POSITIVE, POSITIVE_FREQUENCY, type Rule } from "./rules.js";

const NU: Rule = { above: 0, most: 1 };
const BETA = { a: { above: 1 }, b: POSITIVE };
const SCORE = { Levels: LEVELS, Jump: FROM_ONE, Entry: FROM_ONE, Delta: NOT_NEGATIVE };

/** The parameter rows that a prediction needs, in order. */
export const NEEDED: Record<FitModel, Record<string, Rule>> = {
  poisson: {},
  nb1: {},
  nb2: {},
  gamma: {},
  lognormal: { Sigma2: NOT_NEGATIVE },
  "gamma-effect": {},
  "lognormal-effect": { Sigma2: NOT_NEGATIVE, Variance: NOT_NEGATIVE },
  mvnb: { Kappa: POSITIVE },
  "hf-mvnb": { Kappa: POSITIVE, Nu: NU },
  nbbeta: BETA,
  "hf-nbbeta": { ...BETA, Nu: NU },
  "score-poisson": SCORE,
  "score-nb1": SCORE,
  "score-nb2": SCORE,
};

const BALANCE = "Actual/expected";

export function fitTable(fit: Fit): Table {
  const { aic, bic } = criteria(fit);
  return [
    ["Model", fit.model],
    ["Formula", fit.formula.text],
    ...Object.entries(fit.parameters).map(([label, { value, error }]) => [label, value, orBlank(error)]),
    ["Rows", fit.rows],
    ["Log-likelihood", fit.logLikelihood],
    ["AIC", aic],
    ["BIC", bic],
    ...noteRows(fit.notes),
    ["Term", "Estimate", "Std error"],
    ...fit.terms.map((term) => [termLabel(term), term.value, orBlank(term.error)]),
    ...(fit.checks ? [[BALANCE, fit.checks.actualOverExpected], ...noteRows(fit.checks.notes)] : []),
  ];
}

/** The column and the level that a label names. A name may itself hold "=", so each one in the label is tried. */
function parseLabel(label: string, columns: Set<string>): Pick<Term, "column" | "level"> | undefined {
  if (columns.has(nameKey(label))) return { column: label };
  for (let at = label.indexOf("="); at >= 0; at = label.indexOf("=", at + 1)) {
    if (columns.has(nameKey(label.slice(0, at))))
      return { column: tidy(label.slice(0, at)), level: tidy(label.slice(at + 1)) };
  }
  return undefined;
}

function readTerms(argument: Argument, top: number, left: number, formula: Formula): Term[] {
  const columns = new Set(formula.terms.map(({ name }) => nameKey(name)));
  const seen = new Set<string>();
  const terms: Term[] = [];
  let intercept: Term | undefined;
  for (let row = top + 1; row < argument.cells.length; row++) {
    if (isVoid(argument.at([row, left]))) continue;
    const label = tidy(String(argument.at([row, left])));
    // The checks of a cost fit follow its terms. A slope may bear the name of one, but comes before it.
    const isSlope = columns.has(nameKey(label)) && !terms.some(({ column = "" }) => nameKey(column) === nameKey(label));
    if (!isSlope && [BALANCE, "Note"].some((check) => nameKey(check) === nameKey(label))) continue;
    const isIntercept = !intercept && nameKey(label) === "intercept";
    const name = isIntercept ? {} : parseLabel(label, columns);
    if (!name) argument.fail(`the term ${shown(label)} is not in the fit's formula.`, [row, left]);
    const error = argument.at([row, left + 2]);
    const term = {
      ...name,
      value: argument.numberAt([row, left + 1], ANY, label),
      error: typeof error === "number" && error > 0 ? error : undefined,
    };
    if (isIntercept) intercept = term;
    else if (seen.has(nameKey(termLabel(term)))) argument.fail(`the term ${shown(label)} stands twice.`, [row, left]);
    else seen.add(nameKey(termLabel(terms[terms.push(term) - 1])));
  }
  for (const { name } of formula.terms) {
    const own = terms.filter(({ column = "" }) => nameKey(column) === nameKey(name));
    if (!own.length) argument.fail(`it has no term for ${shown(name)}. Select the whole fit.`);
    if (own.length > 1 && own.some(({ level }) => level === undefined))
      argument.fail(`${shown(name)} is both a slope and a factor.`);
  }
  return [intercept ?? argument.fail('the term "Intercept" is missing.'), ...terms];
}

/** @param needed The parameter rows to read, for a caller that needs more than a prediction does. */
export function readFit(argument: Argument, needed = NEEDED): Predictor {
  const notAFit = (): never =>
    argument.fail('it must be a whole fit, with the rows "Model" and "Formula" and the header "Term".');
  const [top, left] = findLabel(argument, "Term") ?? notAFit();
  const block = new Block(argument, left, top);
  const model = block.has("Model") ? block.word("Model", Object.keys(NEEDED) as FitModel[]) : notAFit();
  const formula = parseFormula(block.text("Formula"), argument.name);
  const rules = { ...needed[model] };
  if (formula.history.length && !model.startsWith("score-")) rules["Portfolio frequency"] = POSITIVE_FREQUENCY;
  if (rules.Entry) rules.Entry = { ...FROM_ONE, most: block.number("Levels", LEVELS) };
  const parameters: Record<string, Estimate> = {};
  for (const [label, rule] of Object.entries(rules)) parameters[label] = { value: block.number(label, rule) };
  const notes = argument.cells
    .slice(0, top)
    .flatMap((cells) => (nameKey(cells[left]) === "note" ? [String(cells[left + 1])] : []));
  return { model, formula, parameters, terms: readTerms(argument, top, left, formula), notes };
}
