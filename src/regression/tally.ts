/**
 * Rows merged into units. A unit gathers the rows of one slot (a rating cell, perhaps split by exposure) and one group
 * (a claim history, or a level of a score). Merging the groups further is one pass, so a search never revisits the rows.
 */
import { sortByGroup, type Groups } from "../numerics/groups.js";

export class Tally {
  /** The units of cell c are `start[c]` up to `start[c + 1]`. Those of one slot stand together. */
  readonly start: Int32Array;
  readonly slot: Int32Array;
  readonly group: Int32Array;
  readonly weight: Float64Array;
  readonly claims: Float64Array;

  constructor(cells: number, capacity: number) {
    this.start = new Int32Array(cells + 1);
    this.slot = new Int32Array(capacity);
    this.group = new Int32Array(capacity);
    this.weight = new Float64Array(capacity);
    this.claims = new Float64Array(capacity);
  }

  get size(): number {
    return this.start[this.start.length - 1];
  }

  /** A tally of some rows, or of all. Rows have weight 1 unless `weights` says otherwise. */
  static of(
    cells: Groups,
    slots: Groups,
    groups: Groups,
    claims: Float64Array,
    weights?: Float64Array,
    only?: Int32Array,
  ): Tally {
    const { rows, start } = sortByGroup(cells, slots === cells ? only : sortByGroup(slots, only).rows);
    const tally = new Tally(cells.count, rows.length);
    tally.start.set(start);
    for (let unit = 0; unit < rows.length; unit++) {
      const row = rows[unit];
      tally.slot[unit] = slots.of[row];
      tally.group[unit] = groups.of[row];
      tally.weight[unit] = weights ? weights[row] : 1;
      tally.claims[unit] = claims[row];
    }
    return tally.regroup({ of: Int32Array.from({ length: groups.count }, (_, g) => g), count: groups.count }, tally);
  }

  /** An empty tally that can hold any regrouping of this one. */
  spare(): Tally {
    return new Tally(this.start.length - 1, this.size);
  }

  /** Merges the units whose groups fall in the same new group. `into` may be this tally itself. */
  regroup({ of, count }: Groups, into: Tally): Tally {
    const { start, slot, group, weight, claims } = this;
    const { slot: slotInto, group: groupInto, weight: weightInto, claims: claimsInto } = into;
    // The latest unit of each new group. It belongs to the current slot if it is not before `first`.
    const latest = new Int32Array(count).fill(-1);
    let size = 0;
    for (let cell = 1, unit = 0, current = -1, first = 0; cell < start.length; cell++) {
      for (const end = start[cell]; unit < end; unit++) {
        if (slot[unit] !== current) {
          current = slot[unit];
          first = size;
        }
        const merged = of[group[unit]];
        const target = latest[merged];
        if (target >= first) {
          weightInto[target] += weight[unit];
          claimsInto[target] += claims[unit];
        } else {
          slotInto[size] = current;
          groupInto[size] = merged;
          weightInto[size] = weight[unit];
          claimsInto[size] = claims[unit];
          latest[merged] = size++;
        }
      }
      into.start[cell] = size;
    }
    return into;
  }
}
