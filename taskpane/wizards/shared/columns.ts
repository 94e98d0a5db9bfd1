/** The roles that the user gives to the columns of a data set, and the formula that they make. */
import type { ColumnSummary } from "../../../functions/cells/data/describe.js";
import { quoteName } from "../../../src/regression/formula.js";
import type { Dataset } from "../../data/dataset.js";
import { input, type Node } from "../../plan/plan.js";

/** Column names. An empty one is not used. Saved runs keep this shape. */
export interface Columns {
  response: string;
  exposure: string;
  policy: string;
  period: string;
  experience: string;
  history: string[];
  terms: { name: string; isFactor: boolean }[];
  /** Rows with no value in one of these columns are left out, while that column is in use. */
  leaveOut?: string[];
}

export type Role = "response" | "exposure" | "policy" | "period" | "experience";

export const NO_COLUMNS: Columns = {
  response: "",
  exposure: "",
  policy: "",
  period: "",
  experience: "",
  history: [],
  terms: [],
};

const GUESSES = {
  claims: /^(nb|num|n)?_? ?(of )?claims?(_? ?(count|nb))?$|^(freq|count)$/i,
  cost: /cost|payment|amount|loss|severity/i,
  exposure: /^expo/i,
  policy: /^(id|id_?pol\w*|policy\w*|policy (id|number))$/i,
  period: /^(year|period|date)$/i,
  experience: /^experience$/i,
};

export function formulaOf({ response, terms, history, ...roles }: Columns): string {
  const parts = [
    ...terms.map(({ name, isFactor }) => (isFactor ? `factor(${quoteName(name)})` : quoteName(name))),
    ...(["exposure", "policy", "period"] as const).flatMap((role) =>
      roles[role] ? [`${role}(${quoteName(roles[role])})`] : [],
    ),
    ...(history.length ? [`history(${history.map(quoteName).join(", ")})`] : []),
    ...(roles.experience ? [`experience(${quoteName(roles.experience)})`] : []),
  ];
  return `${quoteName(response)} ~ ${parts.join(" + ") || "1"}`;
}

export const formulaInput = (label: string, columns: Columns, field: string): Node =>
  input(label, formulaOf(columns), field);

/** For new data: the choices that it still has the columns for, and a guess from the names for the other roles. */
export function columnsFor(
  dataset: Dataset,
  old: Columns,
  roles: readonly Role[],
  responses: readonly ("claims" | "cost")[],
): Columns {
  const all: ColumnSummary[] = dataset.summary.columns;
  const has = (name: string): boolean => all.some((column) => column.name === name);
  const guess = (...patterns: RegExp[]): string =>
    patterns.flatMap((pattern) => all.filter(({ name }) => pattern.test(name)))[0]?.name ?? "";
  const columns = { ...NO_COLUMNS, history: old.history.filter(has), terms: old.terms.filter(({ name }) => has(name)) };
  for (const role of roles) {
    const patterns = role === "response" ? responses.map((kind) => GUESSES[kind]) : [GUESSES[role]];
    columns[role] = has(old[role]) ? old[role] : guess(...patterns);
  }
  return columns;
}

/** Whether some term has levels, and is not a slope. */
export function hasFactors({ terms }: Columns, { summary }: Dataset): boolean {
  const isNumber = (name: string): boolean => summary.columns.some((c) => c.name === name && c.kind === "number");
  return terms.some(({ name, isFactor }) => isFactor || !isNumber(name));
}

/** More values than this are more likely names or ids than the levels of a rating factor. */
const MOST_LIKELY_LEVELS = 50;

/** The complete columns of text that have no role, as a first tariff. */
export function likelyFactors({ summary }: Dataset, { response, exposure, policy, period }: Columns): Columns["terms"] {
  return summary.columns
    .filter(({ levels = 0, missing }) => levels > 1 && levels <= MOST_LIKELY_LEVELS && !missing)
    .filter(({ name }) => ![response, exposure, policy, period].includes(name))
    .map(({ name }) => ({ name, isFactor: false }));
}
