/** The best scale: the table of rules that explains the most, within a business's limits. */
import { counted } from "../src/errors.js";
import type { RelativityMethod } from "../src/scales/relativities.js";
import { bestScale } from "../src/search/best-scale.js";
import type { Argument } from "./cells/argument.js";
import { readBook } from "./cells/book.js";
import type { Table } from "./cells/cell.js";
import { readLimits } from "./cells/limits.js";
import { readModel } from "./cells/model.js";
import { withNotes } from "./cells/notes.js";
import { scaleTable } from "./cells/scale.js";

/**
 * The table of rules, with its entry level and premiums, that explains the most within the limits.
 *
 * It maximises Explained, as in ACCURACY, over orderly tables: a claim-free year moves down unless at the best level, a
 * claim moves up unless at the worst, and neither more claims nor a worse start leads to a better level. A year with k
 * claims adds at most k times Most up. Small sizes are proved best by trying every table. Larger ones are the best
 * found by a search that always gives the same table, and never one worse than a -down/+up scale with the same columns.
 * A last column, Note, says which.
 * @customfunction
 * @cancelable
 * @param model A model block: a portfolio for a priori classes.
 * @param levels The number of levels, from 2 to 40.
 * @param method As in BEST_PREMIUMS.
 * @param years As in RELATIVITIES.
 * @param limits As in BEST_PREMIUMS. Most down, Most up and Claims apply too.
 * @example =BMS.BEST_SCALE(BMS.MODEL("nb", 1, 10), 4, "taylor", BMS.OPEN_BOOK(0.12), BMS.SCALE_LIMITS(80, 150))
 * @gives 4 / Premium: 150
 */
export function BEST_SCALE(
  model: Argument,
  levels: Argument,
  method: RelativityMethod = "taylor",
  years?: Argument,
  limits?: Argument,
): Table {
  const size = levels.number({ whole: true, least: 2 });
  const best = bestScale(readModel(model), size, method, readBook(years), readLimits(limits));
  const standing = best.provedAmong
    ? `Proved best of ${counted(best.provedAmong, "orderly table")}, counting each entry level.`
    : "Best found by a search: there are too many tables to try them all. No -down/+up scale with these columns is better.";
  const unreached = best.reached.map((isReached) => (isReached ? "" : "Nobody reaches this level."));
  return withNotes(scaleTable(best.scale), [standing, ...best.notes], unreached);
}
