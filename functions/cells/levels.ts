/** The names of levels in cells, and values that are given level by level. */
import { shown, someOf } from "../../src/errors.js";
import { ensureWithin } from "../../src/limits.js";
import { nameKey, tidy } from "../../src/names.js";
import { sum } from "../../src/numerics/vectors.js";
import type { Level } from "../../src/scales/scale.js";
import type { Argument, Position } from "./argument.js";
import { findLabel } from "./block.js";
import { isBlank, isTotalLabel, isVoid, type Cell, type Table } from "./cell.js";
import { NOT_NEGATIVE } from "./rules.js";

/** A level number stored as text is that number. */
function asLevel(cell: Cell): Level {
  if (typeof cell === "number") return cell;
  const text = tidy(cell);
  return /^[-+]?(0|[1-9]\d{0,14})([.,]0+)?$/.test(text) ? parseInt(text, 10) : text;
}

function levelKey(cell: Cell): Level {
  const level = asLevel(cell);
  return typeof level === "number" ? level : nameKey(level);
}

export class Levels {
  private readonly indices: Map<Level, number>;

  constructor(readonly names: Level[]) {
    this.indices = new Map(names.map((name, i) => [levelKey(name), i]));
  }

  static read(argument: Argument, positions: Position[]): Levels {
    ensureWithin("levels", positions.length, "the table", argument.name);
    if (!positions.length) argument.fail("it has no levels.");
    const levels = new Levels(positions.map((position) => asLevel(argument.at(position))));
    positions.forEach((position, i) => {
      if (levels.names[i] === "") argument.fail("the level has no name.", position);
      const last = levels.indexAt(argument, position);
      if (last !== i) argument.fail(`level ${shown(levels.names[i])} stands twice.`, positions[last]);
    });
    return levels;
  }

  indexAt(argument: Argument, position: Position): number {
    const cell = argument.at(position);
    const index = this.indices.get(levelKey(cell));
    if (index !== undefined) return index;
    const what = isBlank(cell) ? "the cell is empty, and needs one" : `${shown(cell)} is not one`;
    return argument.fail(`${what} of the levels (${someOf(this.names)}).`, position);
  }

  indexIn(argument: Argument): number {
    return this.indexAt(argument, argument.only);
  }

  /** Shares that sum to 1, from one level, from a list in the scale's order, or from a table of Level and Share. */
  sharesIn(argument: Argument): Float64Array {
    const shares = new Float64Array(this.names.length);
    const corner = findLabel(argument, "Level");
    if (argument.isSingle) shares[this.indexIn(argument)] = 1;
    else if (!corner) shares.set(argument.listOf(shares.length, NOT_NEGATIVE));
    else {
      for (const row of rowsUnder(argument, corner)) {
        shares[this.indexAt(argument, [row, corner[1]])] += argument.numberAt([row, corner[1] + 1], NOT_NEGATIVE);
      }
    }
    const total = sum(shares);
    return total > 0 ? shares.map((share) => share / total) : argument.fail("the shares are all 0.");
  }
}

/** The rows of a table below its header, without empty ones and a total. */
export function rowsUnder(argument: Argument, [top, left]: Position): number[] {
  const rows: number[] = [];
  argument.cells.forEach((cells, row) => row > top && !cells.every(isVoid) && rows.push(row));
  if (rows.length && isTotalLabel(argument.at([rows[rows.length - 1], left]))) rows.pop();
  return rows;
}

/** A table with a row for each level. */
export function levelTable(header: Cell[], levels: readonly Level[], row: (level: number) => Cell[]): Table {
  return [header, ...levels.map((level, i) => [level, ...row(i)])];
}
