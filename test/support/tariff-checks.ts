/** A portfolio, its fits, and what R says of them (fixtures/checks.R). */
import { readFileSync } from "node:fs";
import { BMS } from "../../functions/index.js";
import { column } from "./check.js";
import { records } from "./samples.js";

export const R = JSON.parse(readFileSync("test/fixtures/checks.json", "utf8"));
export const [POLICIES, CLAIMS] = ["policies", "claims"].map((table) => BMS.SIMULATE(3000, 4, 7, table));
export const costs = records(CLAIMS).reduce(
  (totals, { policy, year, cost }) => totals.set(policy + year, (totals.get(policy + year) ?? 0) + cost),
  new Map(),
);
export const added = ([header, ...rows], name, value) => [
  [...header, name],
  ...rows.map((row, i) => [...row, value(row, i)]),
];
export const WITH_COST = added(POLICIES, "cost", ([policy, year]) => costs.get(policy + year) ?? 0);

export const [PLAIN, CROSSED] = ["zone + age + power", "claims ~ zone * power + age + exposure(exposure)"];
export const PANEL = "exposure(exposure) + policy(policy) + period(year)";
export const FIT = BMS.GLM(POLICIES, CROSSED);
export const said = (table) => column(table, "Note").join(" ");

/** A typed fit that expects one rate of every row. */
export const flat = (rate, roles = "1", model = "poisson") => [
  ["Model", model],
  ["Formula", `y ~ ${roles}`],
  ["Term", "Estimate"],
  ["Intercept", Math.log(rate)],
];
export const small = (...rows) => [["x", "y", "e"], ...rows];
