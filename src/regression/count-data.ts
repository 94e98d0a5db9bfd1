/** Claim counts merged as far as each family's likelihood allows. */
import { groupIfWorthwhile, rowsWhere, totalsBy, type Groups } from "../numerics/groups.js";
import { logFactorial } from "../numerics/special.js";
import type { CountFamily } from "./fit.js";
import type { Frame } from "./frame.js";
import { mergeTally, spareTally, tallyOf, type Tally } from "./tally.js";

export interface CountData {
  family: CountFamily;
  /** For NB2, every row, by exposure. For NB1, the rows with two claims or more, by exposure and count. */
  tally?: Tally;
  slotExposure: Float64Array;
  /** How many rows have each number of claims above 0. */
  histogram: Map<number, number>;
  /** The part of the log-likelihood that no parameter moves. */
  constant: number;
  /** The exposure and the claims in each group and in each cell. NB1 counts only a row's first claim here. */
  groupExposure: Float64Array;
  groupClaims: Float64Array;
  cellExposure: Float64Array;
  cellClaims: Float64Array;
}

function tallyRows(
  frame: Frame,
  cells: Groups,
  groups: Groups,
  family: CountFamily,
): Pick<CountData, "tally" | "slotExposure"> {
  const { response, exposure } = frame;
  if (family === "poisson") return { slotExposure: new Float64Array(0) };
  const slots = groupIfWorthwhile(frame.rows, [cells.of], family === "nb1" ? [exposure, response] : [exposure]);
  const slotExposure = new Float64Array(slots.count);
  for (let row = 0; row < frame.rows; row++) slotExposure[slots.of[row]] = exposure[row];
  const only = family === "nb1" ? rowsWhere(frame.rows, (row) => response[row] > 1) : undefined;
  return { tally: tallyOf(cells, slots, groups, response, only), slotExposure };
}

export function countData(frame: Frame, cells: Groups, groups: Groups, family: CountFamily): CountData {
  const { response, exposure } = frame;
  const histogram = new Map<number, number>();
  const [groupClaims, cellClaims] = [new Float64Array(groups.count), new Float64Array(cells.count)];
  let constant = 0;
  for (let row = 0; row < frame.rows; row++) {
    const claims = response[row];
    if (claims === 0) continue;
    const counted = family === "nb1" ? 1 : claims;
    histogram.set(claims, (histogram.get(claims) ?? 0) + 1);
    constant += counted * Math.log(exposure[row]) - logFactorial(claims);
    groupClaims[groups.of[row]] += counted;
    cellClaims[cells.of[row]] += counted;
  }
  return {
    family,
    ...tallyRows(frame, cells, groups, family),
    histogram,
    constant,
    groupExposure: totalsBy(groups, exposure),
    groupClaims,
    cellExposure: totalsBy(cells, exposure),
    cellClaims,
  };
}

/** A function that gives the data with its groups merged. Each result holds until the next call. */
export function merger(data: CountData): (merged: Groups) => CountData {
  const { tally } = data;
  const room = tally && spareTally(tally);
  return (merged) => ({
    ...data,
    tally: tally && room && mergeTally(tally, merged, room),
    groupExposure: totalsBy(merged, data.groupExposure),
    groupClaims: totalsBy(merged, data.groupClaims),
  });
}
