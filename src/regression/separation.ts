/**
 * Separation: a move of the coefficients that leaves every cell with claims alone, raises no cell, and lowers some that
 * have none. The likelihood rises along it for ever, and in the limit those cells expect no claims.
 */
import { factorInPlace, solveFactored } from "../numerics/cholesky.js";
import { nonNegativeLeastSquares } from "../numerics/nonnegative.js";
import { addScaled, dot } from "../numerics/vectors.js";
import type { Design } from "./design.js";

/** Columns and moves are of order 1, so a change under this is rounding. */
export const UNMOVED = 1e-8;
/** A column is a combination of earlier ones if they leave under this share of its sum of squares. */
const DEPENDENT = 1e-10;

/** Some cells, by a 1 for each, and the columns that they cannot tell from earlier ones. */
export class Span {
  readonly dependent: number[];
  private readonly squares: Float64Array;
  private readonly factor: Float64Array;

  /** @param held Columns that take no part. */
  constructor(
    private readonly design: Design,
    cells: Float64Array,
    held: ReadonlyMap<number, number>,
    tolerance = DEPENDENT,
  ) {
    const { size } = design;
    design.addSquares((this.squares = new Float64Array(size * size)), size, cells);
    for (const column of held.keys()) this.squares.fill(0, column * size, (column + 1) * size);
    this.factor = this.squares.slice();
    this.dependent = factorInPlace(this.factor, size, tolerance).filter((column) => !held.has(column));
  }

  /** For each dependent column, the move that raises it by 1 and changes none of the cells. */
  idleMoves(): Float64Array[] {
    const { size } = this.design;
    return this.dependent.map((column) => {
      const move = new Float64Array(size).map((_, j) => (j < column ? -this.squares[column * size + j] : 0));
      const leading = this.factor.slice().fill(0, column * size);
      for (let j = column; j < size; j++) leading[j * size + j] = 1;
      solveFactored(leading, size, move);
      return move.fill(1, column, column + 1);
    });
  }
}

export interface Separation {
  /** The cells that expect no claims in the limit. */
  cells: number[];
  /** A move that lowers each of them by 1 or more. */
  move: Float64Array;
}

/**
 * Finds every separated cell. Among the moves that leave the cells with claims alone, either one lowers a cell and
 * raises none, or the cells' changes cancel with positive weights (Stiemke). Least squares gives the one or the other.
 * @param live 1 for each cell that carries information.
 */
export function separationOf(design: Design, live: Float64Array, withClaims: Span): Separation | undefined {
  const moves = withClaims.idleMoves();
  const changes = moves.map((move) => design.predict(move, design.perCell()));
  const cells: number[] = [];
  live.forEach((isLive, cell) => isLive && changes.some((by) => Math.abs(by[cell]) > UNMOVED) && cells.push(cell));
  const bearings = cells.map((cell) => {
    const change = Float64Array.from(changes, (by) => (Math.abs(by[cell]) > UNMOVED ? by[cell] : 0));
    const length = Math.sqrt(dot(change, change));
    return change.map((x) => x / length);
  });
  const mix = new Float64Array(moves.length);
  for (let open = bearings; open.length;) {
    const down = new Float64Array(moves.length);
    for (const bearing of open) addScaled(down, -1 / open.length, bearing);
    nonNegativeLeastSquares(bearings, down).forEach((weight, i) => addScaled(down, -weight, bearings[i]));
    const length = Math.sqrt(dot(down, down));
    if (length < UNMOVED / open.length + 1e-12) break;
    const rest = open.filter((bearing) => dot(bearing, down) > -UNMOVED * length);
    if (rest.length === open.length || bearings.some((bearing) => dot(bearing, down) > UNMOVED * length)) break;
    addScaled(mix, 1 / length, down);
    open = rest;
  }
  const separated = cells.filter((_, i) => dot(bearings[i], mix) < -UNMOVED / 2);
  if (!separated.length) return undefined;
  const move = new Float64Array(design.size);
  moves.forEach((each, i) => addScaled(move, mix[i], each));
  const fall = design.predict(move, design.perCell());
  const least = separated.reduce((most, cell) => Math.min(most, -fall[cell]), Infinity);
  return { cells: separated, move: move.map((x) => x / least) };
}
