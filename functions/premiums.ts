/** Premiums from claim history. */
import { lawOf } from "../src/counts/model.js";
import type { Histories } from "../src/premiums/histories.js";
import { overchargePremiums } from "../src/premiums/overcharge.js";
import { premiumTable } from "../src/premiums/table.js";
import { zeroUtilityPremiums } from "../src/premiums/zero-utility.js";
import type { Argument } from "./cells/argument.js";
import { orBlank } from "./cells/block.js";
import { broadcastAll, numbers } from "./cells/broadcast.js";
import { isBlank, type Grid, type Table } from "./cells/cell.js";
import { readModel } from "./cells/model.js";
import { CLAIMS, NOT_NEGATIVE, YEARS } from "./cells/rules.js";

function indexed(years: Argument, claims: Argument, aversion: number, price: (all: Histories) => number[]): Table {
  const table = premiumTable(years.steps(YEARS), claims.steps(CLAIMS), aversion, price);
  return [["Years \\ Claims", ...table.claims], ...table.years.map((t, i) => [t, ...table.premiums[i].map(orBlank)])];
}

/**
 * The expected yearly frequency of a policy, given its claim history.
 * @customfunction
 * @param model A model block, or a number for a Poisson law.
 * @param years The years observed, or a range of them. They may be fractional.
 * @param claims The claims in those years, or a range of them.
 * @example =BMS.POSTERIOR(BMS.MODEL("nb", 1.6049, 15.8778), 3, 1)
 * @gives 0.137987
 */
export function POSTERIOR(model: Argument, years: Argument, claims: Argument): Grid {
  const law = lawOf(readModel(model));
  return broadcastAll([numbers(years, YEARS), numbers(claims, CLAIMS)], (t, k) =>
    zeroUtilityPremiums(law, { years: t, claims: k }),
  );
}

/**
 * The zero-utility premium under exponential utility, given a claim history, for claims that cost 1.
 * @customfunction
 * @param model A model block, or a number for a Poisson law.
 * @param years The years observed, or a range of them.
 * @param claims The claims in those years, or a range of them.
 * @param aversion The insurer's risk aversion, or a range of them. 0 gives the expected value.
 * @example =BMS.ZERO_UTILITY(BMS.MODEL("nb", 1.6049, 15.8778), 0, 0, 0.4)
 * @gives 0.1262
 */
export function ZERO_UTILITY(model: Argument, years: Argument, claims: Argument, aversion: Argument): Grid {
  const law = lawOf(readModel(model));
  return broadcastAll([numbers(years, YEARS), numbers(claims, CLAIMS), numbers(aversion, NOT_NEGATIVE)], (t, k, c) =>
    zeroUtilityPremiums(law, { years: t, claims: k, aversions: c }),
  );
}

/**
 * Expected-value premiums by years (down) and claims (across), indexed to 100 for a new policy.
 * @customfunction
 * @param model A model block, or a number for a Poisson law.
 * @param years A number n for 0 to n, or a list of years.
 * @param claims A number n for 0 to n, or a list of claim counts.
 * @example =BMS.POSTERIOR_TABLE(BMS.MODEL("hofmann", 0.15514, 0.34853, 0.44768), 10, 5)
 * @gives 1 / 1: 162.05
 */
export function POSTERIOR_TABLE(model: Argument, years: Argument, claims: Argument): Table {
  const law = lawOf(readModel(model));
  return indexed(years, claims, 0, (histories) => zeroUtilityPremiums(law, histories));
}

/**
 * Zero-utility premiums by years (down) and claims (across), indexed to 100 for a new policy.
 * @customfunction
 * @param model A model block, or a number for a Poisson law.
 * @param years A number n for 0 to n, or a list of years.
 * @param claims A number n for 0 to n, or a list of claim counts.
 * @param aversion The insurer's risk aversion, for claims that cost 1.
 * @example =BMS.ZERO_UTILITY_TABLE(BMS.MODEL("hofmann", 0.15514, 0.34853, 0.44768), 10, 5, 0.25)
 * @gives 1 / 1: 162.63
 */
export function ZERO_UTILITY_TABLE(model: Argument, years: Argument, claims: Argument, aversion: Argument): Table {
  const law = lawOf(readModel(model));
  return indexed(years, claims, aversion.number(NOT_NEGATIVE), (histories) => zeroUtilityPremiums(law, histories));
}

/**
 * Premiums that penalise overcharges and still balance (Lemaire), indexed to 100 for a new policy.
 * @customfunction
 * @cancelable
 * @param model A model block, or a number for a Poisson law.
 * @param years A number n for 0 to n, or a list of years.
 * @param claims A number n for 0 to n, or a list of claim counts.
 * @param aversion How much more an overcharge weighs than an undercharge. Lemaire uses 11.5 and 17.5.
 * @param populations Policies, with a row per year from 1 and a column per claim count from 0. By default the model's own.
 * @example =BMS.OVERCHARGE_TABLE(BMS.MODEL("nb", 1.6049, 15.8778), 1, 3, 11.5, {9059, 877, 58, 6})
 * @gives 1 / 0: 95.5
 */
export function OVERCHARGE_TABLE(
  model: Argument,
  years: Argument,
  claims: Argument,
  aversion: Argument,
  populations?: Argument,
): Table {
  const law = lawOf(readModel(model));
  const policies = populations?.grid((at) =>
    isBlank(populations.at(at)) ? 0 : populations.numberAt(at, { least: 0, count: true }),
  );
  return indexed(years, claims, aversion.number(NOT_NEGATIVE), (all) => overchargePremiums(law, all, policies));
}
