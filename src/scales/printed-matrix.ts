/**
 * The chances behind a transition matrix as it was printed: in percent, by columns, or rounded. A printed value is at
 * most half a unit of its last place from the true one, so a line is rescaled only if those halves can close its gap.
 */
import { largest, sum } from "../numerics/vectors.js";

type Matrix = readonly (readonly number[])[];

/** A line this near to its total is taken as it stands. */
const EXACT = 1e-6;
/** Nobody prints chances more coarsely: 0.5 and 0.4 are a mistake, not 0.55 and 0.45. */
const LEAST_PLACES = 2;
/** Most zeros are moves that the rules forbid. Only so many in a line may hide a small chance. */
const HIDING_ZEROS = 2;

export interface Reading {
  /** From-level down, as ratios. */
  chances: number[][];
  byColumns: boolean;
  inPercent: boolean;
  /** How many lines were rescaled to sum to 1, and the largest gap that this closed. */
  rescaled: number;
  largestGap: number;
  /** The lines whose sum rounding does not explain. A reading that has any is of no use but to name them. */
  unexplained: { line: number; total: number }[];
}

/** The most that rounding can have moved a value, be the matrix printed to so many places or to so many digits. */
function roundingOf(matrix: Matrix): (value: number) => number {
  let [places, digits] = [LEAST_PLACES, LEAST_PLACES];
  for (const value of new Set(matrix.flat())) {
    const [mantissa, exponent] = value.toExponential(11).split("e");
    const length = mantissa.replace(".", "").replace(/0+$/, "").length;
    [places, digits] = [Math.max(places, length - 1 - Number(exponent)), Math.max(digits, length)];
  }
  return (value) => 10 ** Math.max(-places, Math.min(0, Math.floor(Math.log10(value)) + 1) - digits) / 2;
}

function isExplained(line: readonly number[], gap: number, rounding: (value: number) => number): boolean {
  const printed = line.filter(Boolean);
  const room = sum(printed.map(rounding));
  // Halves round up, so an excess can use all the room, and a shortfall cannot.
  if (gap > 0) return gap < room * (1 + 1e-9);
  return -gap < (room + Math.min(HIDING_ZEROS, line.length - printed.length) * rounding(0)) * (1 - 1e-9);
}

function readLines(lines: Matrix, rounding: (value: number) => number): Omit<Reading, "byColumns" | "inPercent"> {
  const totals = lines.map((line) => sum(line));
  const off = [...lines.keys()].filter((i) => Math.abs(totals[i] - 1) > EXACT);
  return {
    chances: lines.map((line, i) => line.map((value) => (off.includes(i) ? value / totals[i] : value))),
    rescaled: off.length,
    largestGap: largest([0, ...off.map((i) => Math.abs(totals[i] - 1))]),
    unexplained: off
      .filter((i) => !isExplained(lines[i], totals[i] - 1, rounding))
      .map((line) => ({ line, total: totals[line] })),
  };
}

/**
 * The reading that leaves the fewest lines unexplained. Rows win a tie, unless only the columns are exact.
 * @param mayBeByColumns False where the matrix itself says that its from-levels run down.
 */
export function readPrinted(printed: Matrix, mayBeByColumns: boolean): Reading {
  // The lines sum to 1 or to 100 on average, whichever way they run. 10 is halfway, as a ratio.
  const inPercent = sum(printed.flat()) > 10 * printed.length;
  const rows = inPercent ? printed.map((row) => row.map((value) => value / 100)) : printed;
  let known: ((value: number) => number) | undefined;
  const rounding = (value: number): number => (known ??= roundingOf(rows))(value);
  const byRows = { ...readLines(rows, rounding), byColumns: false, inPercent };
  if (!byRows.rescaled || !mayBeByColumns) return byRows;
  const columns = rows.map((_, j) => rows.map((row) => row[j]));
  const byColumns = { ...readLines(columns, rounding), byColumns: true, inPercent };
  return !byColumns.rescaled || byColumns.unexplained.length < byRows.unexplained.length ? byColumns : byRows;
}
