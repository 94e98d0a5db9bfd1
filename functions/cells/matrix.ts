/** Transition matrices, from-level down: bare, or with levels along the top and the left. */
import { failAt } from "../../src/errors.js";
import { ensureWithin } from "../../src/limits.js";
import { sequence, sum } from "../../src/numerics/vectors.js";
import type { Level } from "../../src/scales/scale.js";
import { isHeading, type Argument } from "./argument.js";
import { findLabel } from "./block.js";
import { isBlank, isVoid } from "./cell.js";
import { Levels } from "./levels.js";

const ROW_SUM_TOLERANCE = 1e-6;

export interface TransitionMatrix {
  levels: Level[];
  chances: number[][];
}

export function readMatrix(argument: Argument): TransitionMatrix {
  if (findLabel(argument, "Premium") ?? findLabel(argument, "Entry")) {
    argument.fail("this is a scale, so its steady state needs a model or a frequency as the second argument.");
  }
  const { cells } = argument;
  const isTitle = (row: number): boolean =>
    cells[row].filter((cell) => !isVoid(cell)).length === 1 && cells[row].some(isHeading);
  const rows = argument.filled(isVoid).rows;
  while (rows.length > 2 && isTitle(rows[0]) && cells[rows[1]].filter((cell) => !isBlank(cell)).length > 2)
    rows.shift();
  // A column of zeros is part of the matrix if the square needs it. If not, it is empty.
  let columns = argument.filled().columns;
  const solid = argument.filled(isVoid).columns;
  if (columns.length !== rows.length && solid.length <= rows.length) {
    const left = solid.length === rows.length ? undefined : Math.min(columns[0], cells[0].length - rows.length);
    columns = left === undefined ? solid : sequence(Math.max(0, left), cells[0].length - 1).slice(0, rows.length);
  }
  if (!rows.length || columns.length !== rows.length) {
    argument.fail(`with no model it must be a square transition matrix, not ${rows.length} x ${columns.length}.`);
  }
  ensureWithin("levels", rows.length - 1, "the matrix", argument.name);

  const [top, left] = [rows[0], columns[0]];
  const corner = argument.at([top, left]);
  const heads = (): boolean =>
    rows.slice(1).every((row, i) => argument.at([row, left]) === argument.at([top, columns[i + 1]]));
  const topSum = sum(columns.map((column) => Number(argument.at([top, column]))));
  const labelled =
    isHeading(corner) ||
    (isVoid(corner) && heads() && Math.abs(topSum - 1) > 0.01) ||
    (isBlank(corner) && !(topSum < 1.01));
  const [body, across] = labelled ? [rows.slice(1), columns.slice(1)] : [rows, columns];
  const levels = labelled
    ? Levels.read(
        argument,
        body.map((row) => [row, left]),
      )
    : new Levels(sequence(1, body.length));
  const targets = across.map((column, j) => (labelled ? levels.indexAt(argument, [top, column]) : j));
  if (new Set(targets).size < targets.length) argument.fail("a level heads two columns.", [top, left]);

  const chances = body.map((row) => {
    const line = new Array<number>(body.length);
    across.forEach((column, j) => {
      line[targets[j]] = isBlank(argument.at([row, column])) ? 0 : argument.numberAt([row, column], { least: 0 });
    });
    const total = sum(line);
    if (Math.abs(total - 1) > ROW_SUM_TOLERANCE) {
      failAt(argument.name, `the chances sum to ${Number(total.toPrecision(9))}, and must sum to 1.`, `row ${row + 1}`);
    }
    return line;
  });
  return { levels: levels.names, chances };
}
