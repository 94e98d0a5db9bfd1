/**
 * Rows merged into units. A unit gathers the rows of one rating cell and one group: a claim history, or a level of a
 * score. Merging the groups further is one pass over the units, so a search never goes back to the rows.
 */
import { ownGroups, sortByGroup, type Groups } from "../numerics/groups.js";

/** The exposure of each unit. The units of cell c are `start[c]` up to `start[c + 1]`. */
export interface Exposures {
  start: Int32Array;
  group: Int32Array;
  exposure: Float64Array;
}

/** Units that are split further into slots, such as the exposures within a cell. Those of one slot stand together. */
export interface Tally {
  start: Int32Array;
  slot: Int32Array;
  group: Int32Array;
  rows: Float64Array;
  claims: Float64Array;
}

export function unitCount({ start }: Pick<Tally, "start">): number {
  return start[start.length - 1];
}

/** Empty room for any merging of these units. */
export function spareTally(units: Pick<Tally, "start">): Tally {
  const size = unitCount(units);
  const [slot, group] = [new Int32Array(size), new Int32Array(size)];
  return {
    start: new Int32Array(units.start.length),
    slot,
    group,
    rows: new Float64Array(size),
    claims: new Float64Array(size),
  };
}

/** Merges, within each slot, the units whose groups fall in the same new group. `into` may be the tally itself. */
export function mergeTally({ start, slot, group, rows, claims }: Tally, { of, count }: Groups, into: Tally): Tally {
  const { slot: slotInto, group: groupInto, rows: rowsInto, claims: claimsInto } = into;
  // The latest unit of each new group. It belongs to the current slot if it is not before `first`.
  const latest = new Int32Array(count).fill(-1);
  for (let cell = 1, unit = 0, size = 0, current = -1, first = 0; cell < start.length; cell++) {
    for (const end = start[cell]; unit < end; unit++) {
      if (slot[unit] !== current) {
        current = slot[unit];
        first = size;
      }
      const merged = of[group[unit]];
      const target = latest[merged];
      if (target >= first) {
        rowsInto[target] += rows[unit];
        claimsInto[target] += claims[unit];
      } else {
        slotInto[size] = current;
        groupInto[size] = merged;
        rowsInto[size] = rows[unit];
        claimsInto[size] = claims[unit];
        latest[merged] = size++;
      }
    }
    into.start[cell] = size;
  }
  return into;
}

export function exposuresOf(cells: Groups, groups: Groups, exposure: Float64Array): Exposures {
  const { rows, start } = sortByGroup(cells);
  const units = { start, group: new Int32Array(rows.length), exposure: new Float64Array(rows.length) };
  // The latest unit of each group. It belongs to the current cell if it is not before `first`.
  const latest = new Int32Array(groups.count).fill(-1);
  for (let cell = 1, i = 0, size = 0; cell < start.length; cell++) {
    for (const first = size, end = start[cell]; i < end; i++) {
      const group = groups.of[rows[i]];
      if (latest[group] < first) units.group[(latest[group] = size++)] = group;
      units.exposure[latest[group]] += exposure[rows[i]];
    }
    start[cell] = size;
  }
  return units;
}

/** Merges, within each cell, the units whose groups fall in the same new group. */
export function mergeExposures({ start, group, exposure }: Exposures, { of, count }: Groups, into: Exposures): void {
  const latest = new Int32Array(count).fill(-1);
  for (let cell = 1, unit = 0, size = 0; cell < start.length; cell++) {
    for (const first = size, end = start[cell]; unit < end; unit++) {
      const merged = of[group[unit]];
      if (latest[merged] < first) {
        into.group[size] = merged;
        into.exposure[size] = 0;
        latest[merged] = size++;
      }
      into.exposure[latest[merged]] += exposure[unit];
    }
    into.start[cell] = size;
  }
}

/** @param only The rows to take. By default, all. */
export function tallyOf(cells: Groups, slots: Groups, groups: Groups, claims: Float64Array, only?: Int32Array): Tally {
  const { rows, start } = sortByGroup(cells, sortByGroup(slots, only).rows);
  const tally = { ...spareTally({ start }), start };
  for (let unit = 0; unit < rows.length; unit++) {
    tally.slot[unit] = slots.of[rows[unit]];
    tally.group[unit] = groups.of[rows[unit]];
    tally.rows[unit] = 1;
    tally.claims[unit] = claims[rows[unit]];
  }
  return mergeTally(tally, ownGroups(groups.count), tally);
}
