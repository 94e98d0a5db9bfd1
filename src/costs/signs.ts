/** Do a policy's two claims lie on the same side of the tariff's cost (Pinquet, section 3.2)? */
import { sortByGroup } from "../numerics/groups.js";
import type { CostRegression } from "../regression/cost-regression.js";
import type { CostFamily } from "../regression/fit.js";
import { policiesOrRows } from "./heterogeneity.js";

export interface Signs {
  /** Policies by their first claim, then by their second: 0 is below the tariff's cost, and 1 is at or above it. */
  counts: number[][];
  /** The share on the same side, and what the margins would give by chance. Missing where no policy has two claims. */
  same?: number;
  byChance?: number;
}

/** A residual this near 0 is a cost that the formula fits exactly. */
const ROUNDING = 1e-9;

/** Of the policies with exactly two claims. The first is that of the earlier period or, failing that, the earlier row. */
export function signTable(regression: CostRegression, family: CostFamily): Signs {
  const { period } = regression.frame;
  const residuals = regression.residuals(regression.maximum(family).point);
  const { rows, start } = sortByGroup(policiesOrRows(regression.frame));
  const counts = [0, 1].map(() => [0, 0]);
  for (let policy = 0; policy + 1 < start.length; policy++) {
    if (start[policy + 1] - start[policy] !== 2) continue;
    const pair = [rows[start[policy]], rows[start[policy] + 1]];
    if (period && period[pair[1]] < period[pair[0]]) pair.reverse();
    const [first, second] = pair.map((row) => Number(residuals[row] > -ROUNDING));
    counts[first][second]++;
  }
  const [[a, b], [c, d]] = counts;
  const n = a + b + c + d;
  return n ? { counts, same: (a + d) / n, byChance: ((a + b) * (a + c) + (c + d) * (b + d)) / n ** 2 } : { counts };
}
