/** What experience rating does to the premiums, in the actuary's words. */
import type { Cell, Table } from "../../../functions/cells/cell.js";
import { formatNumber } from "../../plan/formats.js";
import { recordsOf } from "../shared/results.js";

export const SIGNED = "+0.0%;-0.0%;0.0%";
const text = (value: Cell, format = "0.00"): string => formatNumber(Number(value), format);

/** The Note of the policies' list is repeated, as few will open that sheet. */
export function experienceFindings(summary: Table = [], ratings: Table = []): string[] {
  const lines = recordsOf(summary);
  const [premium, free] = ["Premium", "Unbounded"].map((name) => lines.find((line) => line.Coefficient === name));
  if (!premium) return [];
  const note = recordsOf(ratings.slice(0, 2))[0]?.Note;
  return [
    `Experience multiplies the tariff premium by ${text(premium.Lowest)} to ${text(premium.Highest)}. Nine policies in ten lie from ${text(premium["5%"])} to ${text(premium["95%"])}, and ${text(premium["Above 2"], "0.0%")} are above 2.`,
    `Total premium changes by ${text(premium["Change in total"], SIGNED)}, with policies weighted by their expected claims.` +
      (free
        ? ` Unbounded, it would change by ${text(free["Change in total"], SIGNED)}, with coefficients from ${text(free.Lowest)} to ${text(free.Highest)}.`
        : ""),
    ...(note ? [String(note)] : []),
  ];
}
