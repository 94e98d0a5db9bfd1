/** Claim counts with exposures: a value for each policy, or a table of Claims, Policies and Exposure. */
import { countsOf, type Counts } from "../../src/counts/counts.js";
import { cohortsFrom, type Cohort } from "../../src/counts/exposures.js";
import { brief, shown } from "../../src/errors.js";
import { ensureWithin } from "../../src/limits.js";
import { nameKey } from "../../src/names.js";
import { largest, sum } from "../../src/numerics/vectors.js";
import { parseFormula } from "../../src/regression/formula.js";
import { failAtRow } from "../../src/regression/frame.js";
import { isHeading, type Argument, type Position } from "./argument.js";
import { isBlank, isTotalLabel, isVoid, type Table } from "./cell.js";
import { claimsLabel, POLICIES, readPlainCounts } from "./counts.js";
import { readFrame } from "./data/frame.js";
import { breach, WHOLE, YEARS, type Rule } from "./rules.js";

const COUNTED: Rule = { ...WHOLE, limit: "countClasses" };
/** A thirtieth of a second. Less is the residue of a subtraction, and a claim in it would outweigh all others. */
const LEAST_YEARS = 1e-9;
const EXPOSURE = /^((total|earned|sum of) )*exposures?\b/;
const POLICY_COUNT = /\b(policies|policyholders|contracts|drivers|risks|vehicles)\b|^(n|count|number|policy count)$/;

interface Policies {
  claims: Float64Array;
  years?: Float64Array;
}

function exposureProblem(claims: number, years: number): string | undefined {
  if (claims > 0 && years < LEAST_YEARS) return `the exposure is ${brief(years)}, but the row has a claim.`;
  return breach(years, YEARS);
}

function readColumns(data: Argument, formula: Argument): Policies {
  const parsed = parseFormula(formula.text(), formula.name);
  const parts = Object.entries(parsed).filter(([, part]) => (Array.isArray(part) ? part.length : part));
  if (parts.some(([key]) => !["text", "argument", "response", "exposure"].includes(key)))
    formula.fail("only claims ~ exposure(years) or claims ~ 1 can be counted. For rating factors, use GLM.");
  const frame = readFrame(data, formula, "poisson");
  frame.response.forEach((claims, row) => {
    const [tooMany, problem] = [breach(claims, COUNTED), exposureProblem(claims, frame.exposure[row])];
    if (tooMany) failAtRow(frame, row, parsed.response, tooMany);
    if (problem) failAtRow(frame, row, parsed.exposure, problem);
  });
  return { claims: frame.response, years: parsed.exposure ? frame.exposure : undefined };
}

/** Each policy's claims and, if given, its exposure: from two lists, or from data and a formula. */
export function readPolicies(claims: Argument, exposure?: Argument): Policies {
  if (exposure?.isSingle && isHeading(exposure.at(exposure.only))) return readColumns(claims, exposure);
  const counts = Float64Array.from(claims.list(COUNTED));
  if (!exposure) return { claims: counts };
  const { isSingle } = exposure;
  const years = isSingle
    ? counts.map(() => 0).fill(exposure.number(YEARS))
    : Float64Array.from(exposure.listOf(counts.length, YEARS));
  counts.forEach((count, i) => {
    const problem = exposureProblem(count, years[i]);
    if (problem) (isSingle ? claims : exposure).fail(problem, (isSingle ? claims : exposure).listed()[i]);
  });
  return { claims: counts, years };
}

export function exposureTable(claims: Float64Array, years: Float64Array): Table {
  const rows = cohortsFrom(claims, years).map((cohort) => [cohort.claims, cohort.policies, cohort.years]);
  ensureWithin("resultCells", 3 * (rows.length + 1), "With its exposures unrounded, the table");
  return [["Claims", "Policies", "Exposure"], ...rows];
}

/**
 * A row's total rises in step with its policies, and one policy's exposure does not. So these are totals if dividing
 * by the policies takes away most of their spread, and the fullest row has more than two years.
 */
function areTotals(cohorts: Cohort[]): boolean {
  const spread = (values: number[]): number => {
    const logs = values.map(Math.log);
    const mean = sum(logs) / logs.length;
    return sum(logs.map((log) => (log - mean) ** 2));
  };
  const most = largest(cohorts.map(({ policies }) => policies));
  return (
    cohorts.some(({ policies, years }) => policies === most && years > 2) &&
    spread(cohorts.map(({ years, policies }) => years / policies)) <
      spread(cohorts.map(({ years }) => years)) / 4 - 1e-9
  );
}

/** The header row, and the columns of claims, policies and exposure. Undefined if the table has no exposures. */
function locate(argument: Argument): { top: number; columns: number[] } | undefined {
  const top = argument.cells.findIndex(
    (row) => row.some((cell) => isHeading(cell) && EXPOSURE.test(nameKey(cell))) && row.filter(isHeading).length > 2,
  );
  if (top < 0) return undefined;
  const names = argument.cells[top].map(nameKey);
  const headed = [...names.keys()].filter((c) => isHeading(argument.at([top, c])));
  const exposure = headed.filter((c) => EXPOSURE.test(names[c]));
  if (argument.cells.slice(top + 1).every((row) => exposure.every((c) => isBlank(row[c])))) return undefined;
  const policies = headed.filter((c) => POLICY_COUNT.test(names[c]) && !exposure.includes(c));
  const others = headed.filter((c) => !exposure.includes(c) && !policies.includes(c));
  const claims = others.length > 1 ? others.filter((c) => /claim/.test(names[c])) : others;
  if ([claims, policies, exposure].some(({ length }) => length !== 1))
    argument.fail(
      "a table with exposures needs one column each headed Claims, Policies and Exposure. For a row for each policy, use COUNTS.",
    );
  return { top, columns: [...claims, ...policies, ...exposure] };
}

function readExposed(argument: Argument, top: number, columns: number[]): Counts {
  const cohorts: Cohort[] = [];
  let [open, mostExact] = [Infinity, -1];
  for (let row = top + 1; row < argument.cells.length; row++) {
    const places = columns.map((column): Position => [row, column]);
    const cells = places.map((place) => argument.at(place));
    if (cells.every(isVoid) || argument.cells[row].some((cell) => typeof cell === "string" && isTotalLabel(cell)))
      continue;
    const label =
      claimsLabel(cells[0]) ??
      argument.fail(`${shown(cells[0])} is not a number of claims, such as 2 or 5+.`, places[0]);
    const { claims } = label;
    ensureWithin("countClasses", claims, "the table", argument.name);
    const policies = argument.numberAt(places[1], POLICIES);
    if (!policies) continue;
    const years = argument.numberAt(places[2], { least: 0 });
    if (label.open ? claims <= mostExact || (open < Infinity && claims !== open) : claims >= open)
      argument.fail("only the highest class of claims can be open, and it must be open in every row.", places[0]);
    if (label.open) open = claims;
    else mostExact = Math.max(mostExact, claims);
    const problem = years < LEAST_YEARS && exposureProblem(claims, years);
    if (problem) argument.fail(problem, places[2]);
    cohorts.push({ claims, years, policies });
  }
  const exposed = cohorts.filter(({ years }) => years > 0);
  if (!exposed.length) argument.fail("it holds no policies with exposure.");
  const heading = nameKey(argument.at([top, columns[2]]));
  if (!/\b(per|each)\b/.test(heading) && (/\b(total|sum)\b/.test(heading) || areTotals(exposed))) {
    argument.fail(
      'the exposures look like totals, and each policy\'s own is needed: use COUNTS on the policies. If they are its own, head the column "Exposure per policy".',
      [top, columns[2]],
    );
  }
  ensureWithin("years", largest(exposed.map(({ years }) => years)), "the longest exposure", argument.name);
  return countsOf(cohorts, open < Infinity);
}

/** Any table of counts, with exposures or without. */
export function readCounts(argument: Argument): Counts {
  const found = locate(argument);
  return found ? readExposed(argument, found.top, found.columns) : readPlainCounts(argument);
}
