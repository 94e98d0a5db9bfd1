/** Groups of rows, as typed arrays: nothing here allocates per row. */
import { mixHash } from "./random.js";

export interface Groups {
  /** The group of each row, from 0. */
  of: Int32Array;
  count: number;
}

export function oneGroup(rows: number): Groups {
  return { of: new Int32Array(rows), count: 1 };
}

/** Splits each group by the value that its rows have. The new groups are numbered as they first appear. */
export function refine(groups: Groups, values: Float64Array | Int32Array): Groups {
  const old = groups.of;
  const rows = old.length;
  const of = new Int32Array(rows);
  const mask = 2 ** Math.ceil(Math.log2(2 * rows + 2)) - 1;
  // An open-addressing table of the first row of each new group, plus 1.
  const table = new Int32Array(mask + 1);
  const number = new Float64Array(1);
  const words = new Int32Array(number.buffer);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const group = old[row];
    const value = values[row];
    if (row > 0 && group === old[row - 1] && value === values[row - 1]) {
      of[row] = of[row - 1];
      continue;
    }
    number[0] = value + 0;
    let slot = mixHash(mixHash(group, words[1]), words[0]) & mask;
    let first = table[slot] - 1;
    while (first >= 0 && (old[first] !== group || values[first] !== value))
      first = table[(slot = (slot + 1) & mask)] - 1;
    if (first < 0) table[slot] = row + 1;
    of[row] = first < 0 ? count++ : of[first];
  }
  return { of, count };
}

/** The rows of group g are `rows[start[g]]` up to, but not including, `rows[start[g + 1]]`. */
export interface Sorted {
  rows: Int32Array;
  start: Int32Array;
}

/** A stable counting sort of all rows, or of the rows in `order`. */
export function sortByGroup({ of, count }: Groups, order?: Int32Array): Sorted {
  const length = (order ?? of).length;
  const start = new Int32Array(count + 1);
  for (let i = 0; i < length; i++) start[of[order ? order[i] : i] + 1]++;
  for (let g = 0; g < count; g++) start[g + 1] += start[g];
  const next = start.slice(0, count);
  const rows = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    const row = order ? order[i] : i;
    rows[next[of[row]]++] = row;
  }
  return { rows, start };
}

/** The sum of the values in each group or, with no values, its number of rows. */
export function totalsBy({ of, count }: Groups, values?: Float64Array): Float64Array {
  const totals = new Float64Array(count);
  if (values) for (let row = 0; row < of.length; row++) totals[of[row]] += values[row];
  else for (let row = 0; row < of.length; row++) totals[of[row]]++;
  return totals;
}

/** The rows that pass a test. */
export function rowsWhere(rows: number, test: (row: number) => boolean): Int32Array {
  const kept = new Int32Array(rows);
  let count = 0;
  for (let row = 0; row < rows; row++) if (test(row)) kept[count++] = row;
  return kept.subarray(0, count);
}

/** The values of some rows. */
export function pick<T extends Float64Array | Int32Array>(values: T, rows: Int32Array): T {
  const picked = new (values.constructor as new (length: number) => T)(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}
