/** Claim counts merged as far as each family's likelihood allows. */
import { refine, rowsWhere, totalsBy, type Groups } from "../numerics/groups.js";
import { logFactorial } from "../numerics/special.js";
import type { CountFamily } from "./fit.js";
import type { Frame } from "./frame.js";
import { Tally } from "./tally.js";

export interface Units {
  /**
   * Poisson and NB1 are linear in exposure, so a slot is a cell and a weight is an exposure; NB1 counts only the
   * first claim of a row here. For NB2 a slot is a cell at one exposure, and a weight is a number of rows.
   */
  main: Tally;
  /** For NB1, the rows with two claims or more. A slot is a cell at one exposure and one count. */
  repeats: Tally;
}

export interface CountData {
  family: CountFamily;
  units: Units;
  slotExposure: Float64Array;
  /** How many rows have each number of claims above 0. */
  histogram: Map<number, number>;
  /** The part of the log-likelihood that no parameter moves. */
  constant: number;
  /** The exposure in each group. */
  groupExposure: Float64Array;
}

export function countData(frame: Frame, cells: Groups, groups: Groups, family: CountFamily): CountData {
  const { response, exposure } = frame;
  const counted = family === "nb1" ? response.map((claims) => Math.min(claims, 1)) : response;
  const histogram = new Map<number, number>();
  let constant = 0;
  for (let row = 0; row < frame.rows; row++) {
    const claims = response[row];
    if (claims === 0) continue;
    histogram.set(claims, (histogram.get(claims) ?? 0) + 1);
    constant += counted[row] * Math.log(exposure[row]) - logFactorial(claims);
  }
  const byExposure = family === "poisson" ? cells : refine(cells, exposure);
  const slots = family === "nb1" ? refine(byExposure, response) : byExposure;
  const slotExposure = new Float64Array(slots.count);
  if (slots !== cells) for (let row = 0; row < frame.rows; row++) slotExposure[slots.of[row]] = exposure[row];
  const repeated = family === "nb1" ? rowsWhere(frame.rows, (row) => response[row] > 1) : new Int32Array(0);
  const units = {
    main:
      family === "nb2" ? Tally.of(cells, slots, groups, counted) : Tally.of(cells, cells, groups, counted, exposure),
    repeats: Tally.of(cells, slots, groups, response, undefined, repeated),
  };
  return { family, units, slotExposure, histogram, constant, groupExposure: totalsBy(groups, exposure) };
}

export function spareUnits({ main, repeats }: Units): Units {
  return { main: main.spare(), repeats: repeats.spare() };
}

/** The same data with its groups merged, held in `into`. */
export function regrouped(data: CountData, merged: Groups, into: Units): CountData {
  data.units.main.regroup(merged, into.main);
  data.units.repeats.regroup(merged, into.repeats);
  return { ...data, units: into, groupExposure: totalsBy(merged, data.groupExposure) };
}
