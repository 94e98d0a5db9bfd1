/** Untidy policies, typed fits, and their walk through a scale in plain row-by-row code. */
import { BMS } from "../../functions/index.js";
import { column, total } from "./check.js";
import { records, samplers, shuffled } from "./samples.js";

export const ROLES = "exposure(e) + policy(id) + period(t)";
export const SCALE = BMS.SCALE(6, 1, 2, 3, [60, 80, 100, 120, 150, 200]);
export const OTHER = BMS.SCALE(4, 1, 1, 2, [85, 100, 110, 140]);
export const RATES = { A: 0.1, B: 0.35 };

/** A typed fit, with the frequencies of RATES. */
export const typed = (model, rows = [], roles = ROLES, rates = RATES) => [
  ["Model", model],
  ["Formula", `n ~ zone + ${roles}`],
  ...rows,
  ["Term", "Estimate"],
  ["Intercept", 0],
  ...Object.entries(rates).map(([zone, rate]) => [`zone=${zone}`, Math.log(rate)]),
];
export const mvnb = (kappa, rates = RATES) => typed("mvnb", [["Kappa", kappa]], ROLES, rates);
export const [POISSON, MVNB] = [typed("poisson"), mvnb(1.5)];
export const table = (...rows) => [["id", "t", "zone", "e", "n"], ...rows];

/** Policies that come late, lapse, skip years, change zone and have rows with no exposure, in no order. */
export function untidy(policies, seed) {
  const { uniform, gamma, poisson } = samplers(seed);
  const rows = [];
  for (let p = 0; p < policies; p++) {
    const risk = gamma(1.5, 1.5);
    for (let t = 2015 + Math.floor(4 * uniform()); t <= 2021 && uniform() > 0.08; t += uniform() < 0.1 ? 2 : 1) {
      const [zone, e] = [uniform() < 0.2 !== (p % 2 === 0) ? "A" : "B", uniform() < 0.1 ? 0 : 0.3 + 0.7 * uniform()];
      rows.push([`p${p}`, t, zone, e, poisson(risk * e * RATES[zone])]);
    }
  }
  return shuffled(table(...rows));
}
export const DATA = untidy(300, 1);

export const rowOf = (scale, level) => scale.find((row) => row[0] === level);
export const step = (scale, level, claims) => rowOf(scale, level)[Math.min(3 + claims, scale[0].length - 1)];

export function plainWalk(scale, data) {
  const policies = new Map();
  for (const row of records(data).sort((a, b) => a.t - b.t)) {
    const policy = policies.get(row.id) ?? { id: row.id, level: scale.find((cells) => cells[2] === "x")[0], rows: [] };
    policy.rows.push({ ...row, held: policy.level, mean: row.e * RATES[row.zone] });
    if (row.e > 0) policy.level = step(scale, policy.level, row.n);
    policies.set(row.id, Object.assign(policy, { last: row.t, tariff: RATES[row.zone] }));
  }
  const [all, end] = [[...policies.values()], Math.max(...column(data, "t"))];
  return { all, inForce: all.filter(({ last }) => last === end) };
}
export const sumOf = (rows, key) => total(rows.map((row) => row[key]));
