/**
 * The most that any scale can explain: the share of the variance of H = L / m that the posterior mean explains, given
 * m and the whole claim history. A history of t years tells no more than its total N, so what is left unexplained is
 * E[Var(L | N)] / m^2.
 */
import type { CountLaw } from "../counts/laws/blend.js";
import { lawOf, type Model, type RiskClass } from "../counts/model.js";
import { ensureWithin } from "../limits.js";
import { sequence, sum } from "../numerics/vectors.js";
import type { OfAge } from "./book.js";

/** The policies of one a priori frequency. */
interface TariffCell {
  prior: number;
  share: number;
  /** Var(H) */
  variance: number;
  /** The share of that variance which so many years of claims leave unexplained. */
  unexplained: OfAge;
}

function gammaCell(prior: number, share: number, variance: number): TariffCell {
  return { prior, share, variance, unexplained: (years) => 1 / (1 + variance * prior * years) };
}

/**
 * Sums P(k) Var(L | k) over the claims k, where Var(L | k) = m_k (m_(k+1) - m_k) for posterior means m_k. The terms
 * left out come to less than the part of Var(L) that those taken do not account for.
 */
function summedCell(law: CountLaw, share: number, variance: number): TariffCell {
  const prior = law.mean;
  let steps = 0;
  const unexplained: OfAge = (years, staying) => {
    if (years === 0) return 1;
    if (years === Infinity) return 0;
    const expected = prior * years;
    for (let most = Math.ceil(8 + expected + 4 * Math.sqrt(expected + variance * expected ** 2)); ; most *= 2) {
      ensureWithin("claims", most, "The longest history");
      const claims = sequence(0, most);
      ensureWithin("steps", (steps += 3 * law.steps(claims)), "The sum over histories");
      const posteriors = law.posteriors(years, claims);
      let [within, between] = [0, 0];
      for (let k = 0; k < most; k++) {
        const chance = Math.exp(posteriors[k].logProbability);
        if (!(chance > 0)) continue;
        const risk = posteriors[k].mean / prior;
        within += chance * risk * (posteriors[k + 1].mean / prior - risk);
        between += chance * (risk - 1) ** 2;
      }
      if (variance - within - between < (1e-9 * variance) / staying + 1e-13) return within / variance;
    }
  };
  return { prior, share, variance, unexplained };
}

/** Classes that share a frequency are one cell, as m does not tell them apart. */
function portfolioCells(classes: readonly RiskClass[]): TariffCell[] {
  const byFrequency = new Map<number, RiskClass[]>();
  for (const item of classes) byFrequency.set(item.frequency, [...(byFrequency.get(item.frequency) ?? []), item]);
  return [...byFrequency].map(([prior, members]) => {
    const share = sum(members.map(({ weight }) => weight));
    const own = members.map((item) => ({ ...item, weight: item.weight / share }));
    const variance = sum(own.map(({ weight, cv }) => weight * cv ** 2));
    return own.every(({ cv }) => cv === own[0].cv)
      ? gammaCell(prior, share, variance)
      : summedCell(lawOf({ family: "portfolio", classes: own }), share, variance);
  });
}

function cellsOf(model: Model): TariffCell[] {
  const law = lawOf(model);
  const { mean } = law;
  switch (model.family) {
    case "poisson":
      return [];
    case "nb":
      return [gammaCell(mean, 1, 1 / model.shape)];
    case "pig":
      return [summedCell(law, 1, model.beta / mean)];
    case "hofmann":
      return [summedCell(law, 1, (model.p * model.c * model.a) / mean ** 2)];
    case "mixture":
      return [
        summedCell(law, 1, sum(model.points.map(({ frequency, weight }) => weight * (frequency / mean - 1) ** 2))),
      ];
    case "portfolio":
      return portfolioCells(model.classes);
  }
}

/**
 * The share of the variance of H that is left unexplained at each age, under the weight m^power.
 * The model must have some hidden risk.
 */
export function unexplainedByHistory(model: Model, power: number): OfAge {
  const cells = cellsOf(model).filter(({ variance }) => variance > 0);
  const parts = cells.map(({ prior, share, variance }) => share * prior ** power * variance);
  const total = sum(parts);
  return (years, staying) => sum(cells.map(({ unexplained }, i) => parts[i] * unexplained(years, staying))) / total;
}
