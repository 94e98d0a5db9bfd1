/** Reads a table of claim counts: a list from 0 claims up, or claims beside policies. */
import type { Counts } from "../../src/counts/counts.js";
import { brief, shown } from "../../src/errors.js";
import { ensureWithin } from "../../src/limits.js";
import { nameKey } from "../../src/names.js";
import { sum } from "../../src/numerics/vectors.js";
import { isHeading, type Argument, type Position } from "./argument.js";
import { isBlank, isTotalLabel, isVoid, type Cell } from "./cell.js";
import type { Rule } from "./rules.js";

export const POLICIES: Rule = { least: 0, most: 1e15, count: true };

export interface ClaimsLabel {
  claims: number;
  /** That many or more. */
  open: boolean;
}

/** Reads 3, "3 claims", "3+", "3 or more", ">= 3" and "more than 2". */
export function claimsLabel(cell: Cell): ClaimsLabel | undefined {
  if (typeof cell === "number") return Number.isInteger(cell) && cell >= 0 ? { claims: cell, open: false } : undefined;
  const text = nameKey(cell)
    .replace(/ ?\b(claims?|accidents?)\b/, "")
    .replace(/^(no|none)$/, "0");
  const match =
    /^(>=|≥|at least|>|more than|over)? ?(\d+)(?:[.,]0{1,2})? ?(\+|(?:or|and|&) (?:more|over|above))?$/.exec(text);
  if (!match) return undefined;
  const strictly = [">", "more than", "over"].includes(match[1]);
  return { claims: Number(match[2]) + Number(strictly), open: Boolean(match[1] ?? match[3]) };
}

function readList(argument: Argument): Counts {
  const policies = argument.list(POLICIES);
  while (policies.length > 1 && policies[policies.length - 1] === 0) policies.pop();
  const last = policies[policies.length - 1];
  if (
    policies.length > 3 &&
    last === sum(policies.slice(0, -1)) &&
    last > 20 * Math.max(1, policies[policies.length - 2])
  ) {
    argument.fail(`the last number, ${brief(last)}, is the sum of the others. If it is a total, leave it out.`);
  }
  ensureWithin("countClasses", policies.length - 1, "the table", argument.name);
  return { policies, censored: false };
}

function readPairs(argument: Argument, pairs: [Position, Position][]): Counts {
  const policies: number[] = [];
  let openAt: number | undefined;
  const isLabelled = pairs.some(([left]) => !isVoid(argument.at(left)) && claimsLabel(argument.at(left)));
  for (const [left, right] of pairs) {
    const [label, value] = [argument.at(left), argument.at(right)];
    if (isTotalLabel(label) || (isVoid(label) && isVoid(value))) continue;
    const parsed = isLabelled ? claimsLabel(label) : { claims: policies.length, open: false };
    const isTitle = isHeading(value) || (!(isLabelled && parsed) && isHeading(label));
    if (!policies.length && isTitle) continue;
    const count = argument.numberAt(right, POLICIES);
    const isTotal = isVoid(label) && policies.length > 2 && count === policies.reduce((a, b) => a + b);
    if (isTotal && (isBlank(label) || 0 in policies)) continue;
    if (!parsed) argument.fail(`${shown(label)} is not a number of claims, such as 2 or 5+.`, left);
    if (parsed.claims in policies) argument.fail(`the class of ${parsed.claims} claims stands twice.`, left);
    ensureWithin("countClasses", parsed.claims, "the table", argument.name);
    policies[parsed.claims] = count;
    if (parsed.open) openAt = Math.min(openAt ?? Infinity, parsed.claims);
  }
  if (openAt !== undefined && openAt < policies.length - 1) {
    argument.fail(`only the last class can be open, but ${openAt}+ comes before ${policies.length - 1}.`);
  }
  return { policies: Array.from(policies, (count) => count ?? 0), censored: openAt !== undefined };
}

/** Rows and columns that hold only titles or blanks do not count towards the table's shape. */
function locatePairs(argument: Argument): [Position, Position][] | undefined {
  const isWords = (cell: Cell): boolean => isHeading(cell) && !claimsLabel(cell) && !isTotalLabel(cell);
  const { rows, columns } = argument.filled((cell) => isVoid(cell) || isWords(cell));
  const all = argument.filled();
  const labelled = (cell: Cell): boolean => typeof cell === "string" && Boolean(claimsLabel(cell)?.open);
  const across = columns.length > 2 && rows.length <= 2;
  if (
    columns.length === 2 &&
    (rows.length > 1 || all.rows.length > 1 || labelled(argument.at([rows[0], columns[0]])))
  ) {
    return all.rows.map((r) => [
      [r, columns[0]],
      [r, columns[1]],
    ]);
  }
  if (across && rows.length === 2) {
    return all.columns.map((c) => [
      [rows[0], c],
      [rows[1], c],
    ]);
  }
  if (columns.length > 2 && !across) {
    argument.fail(
      `it must be a list, or two columns (claims, policies), but it has ${columns.length} columns of numbers. A column of exposures needs the headers Claims, Policies and Exposure.`,
    );
  }
  return undefined;
}

export function readPlainCounts(argument: Argument): Counts {
  const pairs = locatePairs(argument);
  const counts = pairs ? readPairs(argument, pairs) : readList(argument);
  if (!(sum(counts.policies) > 1e-100)) argument.fail("it holds no policies.");
  return counts;
}

/** The label of each class, as a table shows it. */
export function classLabels({ policies, censored }: Counts): Cell[] {
  return policies.map((_, k) => (censored && k === policies.length - 1 ? `${k}+` : k));
}
