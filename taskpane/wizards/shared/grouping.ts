/** How to group the rows by a column, to check a fit against them. */
import { NUMBER } from "../../../functions/cells/data/column-store.js";
import { profileOfNumbers } from "../../../functions/cells/data/profile.js";
import { quoteName } from "../../../src/regression/formula.js";
import type { Dataset } from "../../data/dataset.js";
import { written } from "./terms.js";

const SAMPLE_ROWS = 5000;

/** The `by` of ONE_WAY for any column: itself, or bands of it if it has many numbers. An even sample of rows sets them. */
export function groupingOf({ store, gaps, summary }: Dataset, name: string): string {
  const column = store.columns[gaps.get(name)?.column ?? -1];
  if (!column || !summary.columns.some((c) => c.name === name && c.kind === "number")) return quoteName(name);
  const sample: number[] = [];
  for (let at = 0; at < column.numbers.length; at += Math.max(1, store.height / SAMPLE_ROWS))
    if ((column.codes?.[Math.floor(at)] ?? NUMBER) === NUMBER) sample.push(column.numbers[Math.floor(at)]);
  const { isCode, bands } = profileOfNumbers(Float64Array.from(sample));
  return isCode || !bands.length ? quoteName(name) : written("band", name, ...bands.map(String));
}
