/** Groups of rows, as typed arrays: nothing here allocates per row. */
import { mixHash } from "./random.js";

export interface Groups {
  /** The group of each row, from 0. */
  of: Int32Array;
  count: number;
}

/** Each row is a group of its own. */
export function ownGroups(rows: number): Groups {
  const of = new Int32Array(rows);
  for (let row = 0; row < rows; row++) of[row] = row;
  return { of, count: rows };
}

export function oneGroup(rows: number): Groups {
  return { of: new Int32Array(rows), count: 1 };
}

/** Writes a column of codes from 0 as one more digit of each row's key. Returns the greatest code. */
function appendDigit(keys: Int32Array, codes: Int32Array, radix: number): number {
  let most = 0;
  for (let row = 0; row < keys.length; row++) {
    keys[row] += radix * codes[row];
    if (codes[row] > most) most = codes[row];
  }
  return most;
}

/** Codes with few combinations index a table directly, which is quicker than hashing. Undefined if they have too many. */
function groupByCodes(rows: number, codes: readonly Int32Array[]): Groups | undefined {
  const of = new Int32Array(rows);
  let radix = 1;
  for (const column of codes) if ((radix *= 1 + appendDigit(of, column, radix)) > 4 * rows) return undefined;
  const table = new Int32Array(radix);
  let count = 0;
  for (let row = 0; row < rows; row++) of[row] = (table[of[row]] ||= ++count) - 1;
  return { of, count };
}

/** Groups the rows that agree in every one of these columns. The groups are numbered as they first appear. */
export function groupBy(rows: number, codes: readonly Int32Array[], values: readonly Float64Array[]): Groups {
  const direct = values.length ? undefined : groupByCodes(rows, codes);
  if (direct) return direct;
  const of = new Int32Array(rows);
  const mask = 2 ** Math.ceil(Math.log2(1.5 * rows + 2)) - 1;
  // An open-addressing table of the first row of each group, plus 1.
  const table = new Int32Array(mask + 1);
  const number = new Float64Array(1);
  const words = new Int32Array(number.buffer);
  const agree = (a: number, b: number): boolean => {
    for (let j = 0; j < values.length; j++) if (values[j][a] !== values[j][b]) return false;
    for (let j = 0; j < codes.length; j++) if (codes[j][a] !== codes[j][b]) return false;
    return true;
  };
  let count = 0;
  for (let row = 0; row < rows; row++) {
    if (row > 0 && agree(row, row - 1)) {
      of[row] = of[row - 1];
      continue;
    }
    let hash = 0;
    for (let j = 0; j < codes.length; j++) hash = mixHash(hash, codes[j][row]);
    for (let j = 0; j < values.length; j++) {
      // Adding 0 turns -0 into 0.
      number[0] = values[j][row] + 0;
      hash = mixHash(hash ^ words[0], words[1]);
    }
    let slot = hash & mask;
    while (table[slot] && !agree(row, table[slot] - 1)) slot = (slot + 1) & mask;
    if (table[slot]) of[row] = of[table[slot] - 1];
    else {
      table[slot] = row + 1;
      of[row] = count++;
    }
  }
  return { of, count };
}

const SAMPLE_ROWS = 20_000;

/** As groupBy, where merging only saves work: if hardly any of the first rows merge, no row does. */
export function groupIfWorthwhile(rows: number, codes: readonly Int32Array[], values: readonly Float64Array[]): Groups {
  const isFutile = rows > 2 * SAMPLE_ROWS && groupBy(SAMPLE_ROWS, codes, values).count > 0.98 * SAMPLE_ROWS;
  return isFutile ? ownGroups(rows) : groupBy(rows, codes, values);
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

function isRun(rows: Int32Array): boolean {
  for (let i = 1; i < rows.length; i++) if (rows[i] !== rows[i - 1] + 1) return false;
  return true;
}

/** The loop stands alone, as compiled code is thrown away each time that it leaves a loop for lines that never ran. */
function gather<T extends Float64Array | Int32Array>(values: T, rows: Int32Array, picked: T): T {
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

/** The values of some rows. Rows that follow each other give a view, so do not change the result. */
export function pick<T extends Float64Array | Int32Array>(values: T, rows: Int32Array): T {
  if (rows.length && isRun(rows)) return values.subarray(rows[0], rows[0] + rows.length) as T;
  return gather(values, rows, new (values.constructor as new (length: number) => T)(rows.length));
}
