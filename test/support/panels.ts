/** Panels simulated from each model's own law, and their fits. */
import { BMS } from "../../functions/index.js";
import { sequence } from "../../src/numerics/vectors.js";
import { samplers } from "./samples.js";

export const PLAIN = "n ~ z + x + exposure(expo) + policy(id) + period(year)";
export const STARRED = `${PLAIN} + history(h1, h2, h3) + experience(driven)`;
export const TRUTH = {
  mvnb: { Kappa: 1.5 },
  "hf-mvnb": { Kappa: 1.5, Nu: 0.8 },
  nbbeta: { a: 9, b: 2.5 },
  "hf-nbbeta": { a: 14, b: 3, Nu: 0.85 },
  poisson: { Delta: 0.3 },
  nb1: { Delta: 0.3, Tau: 0.4 },
  nb2: { Delta: 0.3, Tau: 0.4 },
};
export const isScore = (model) => "Delta" in TRUTH[model];
export const fitOf = (data, model, starred) =>
  isScore(model)
    ? BMS.SCORE_FIT(data, starred ? STARRED : PLAIN, 7, 2, 4, model)
    : BMS.PANEL_FIT(data, starred ? STARRED : PLAIN, model);

/** Draws each year from the model's own law given the past. Policies change cells, skip periods and differ in experience. */
export function simulate(model, starred, count, seed = 1) {
  const { uniform, gamma, poisson, beta } = samplers(seed);
  const { Kappa, a, b, Nu = 1, Delta, Tau } = TRUTH[model];
  const rows = [["id", "year", "z", "x", "expo", "h1", "h2", "h3", "driven", "n"]];
  for (let id = 1; id <= count; id++) {
    const driven = Math.floor(7 * uniform());
    let [claims, exposure, level] = [Kappa ?? b, Kappa ?? a, Math.max(1, 4 - (starred ? Math.max(0, driven - 3) : 0))];
    const draw = (mean) => {
      const lambda = a ? (mean * (a - 1)) / b : mean;
      const scored = mean * (1 + Delta * (level - 1));
      const mixed = {
        poisson: () => scored,
        nb1: () => gamma(scored / Tau, 1 / Tau),
        nb2: () => scored * gamma(1 / Tau, 1 / Tau),
      }[model];
      const n = poisson(
        mixed ? mixed() : a ? gamma(lambda, 1) * (1 / beta(exposure, claims) - 1) : lambda * gamma(claims, exposure),
      );
      [claims, exposure, level] = [
        Nu * (claims + n),
        Nu * (exposure + lambda),
        n ? Math.min(7, level + 2 * n) : Math.max(1, level - 1),
      ];
      return n;
    };
    // The years before the data are at the portfolio's mean frequency.
    const past = sequence(1, starred ? Math.min(3, driven) : 0).map(() =>
      draw(0.3 * (0.6 + 0.4 * Math.exp(0.5)) * ((1 + Math.exp(0.4)) / 2)),
    );
    const history = [0, 1, 2].map((back) => past.at(-1 - back) ?? "");
    for (let t = 0; t <= id % 6; t++) {
      const [z, x, expo] = [
        uniform() < 0.4 ? "B" : "A",
        Math.floor(2 * uniform()),
        uniform() < 0.7 ? 1 : Math.ceil(4 * uniform()) / 4,
      ];
      rows.push([
        `P${id}`,
        2000 + t + (t > 2 ? id % 2 : 0),
        z,
        x,
        expo,
        ...history,
        driven,
        draw(0.3 * expo * Math.exp((z === "B" ? 0.5 : 0) + 0.4 * x)),
      ]);
    }
  }
  return rows;
}
