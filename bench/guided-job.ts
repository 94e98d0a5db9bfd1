/** Every call of the guided job, from a file of policies to the list of who gains and who loses. */
import type { Input, Table } from "../functions/index.js";
import { BMS } from "./library.js";

/** It returns the proposed scale's accuracy. */
export function guidedJob(data: Input, formula: string): Table {
  const fit = BMS.GLM(data, formula, "poisson");
  BMS.TARIFF(fit, data);
  BMS.OVERDISPERSION(data, formula, "poisson");
  const [classes, book] = [BMS.PORTFOLIO_OF(fit, data), BMS.BOOK_OF(data, formula)];
  const [today, proposed] = [BMS.PRESET("belgium"), BMS.FAIR_SCALE(BMS.SCALE(9, 1, 2, 4), classes, "taylor", book)];
  const [, accuracy] = [today, proposed].map((scale) => {
    BMS.RELATIVITIES(scale, classes, "taylor", book);
    BMS.SCALE_METRICS(scale, classes, book);
    BMS.BACKTEST(scale, fit, data);
    BMS.PROJECTION(scale, fit, data, 10);
    return BMS.ACCURACY(scale, classes, "taylor", book);
  });
  BMS.IMPACT(today, proposed, fit, data);
  BMS.POLICY_IMPACT(today, proposed, fit, data);
  return accuracy;
}
