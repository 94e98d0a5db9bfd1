/** The likelihoods of the papers, written row by row as they are printed, to check the fast ones against. */
import logGamma from "@stdlib/math-base-special-gammaln";
import { Matrix, inverse } from "ml-matrix";
import assert from "node:assert/strict";
import { at, near, relativelyNear, total } from "./check.js";

export { logGamma };

const negativeBinomial = (n, size, mean) =>
  logGamma(n + size) -
  logGamma(size) -
  logGamma(n + 1) +
  size * Math.log(size / (size + mean)) +
  n * Math.log(mean / (size + mean));

export const COUNT_LAWS = {
  poisson: (n, mean) => n * Math.log(mean) - mean - logGamma(n + 1),
  nb1: (n, mean, tau) => negativeBinomial(n, mean / tau, mean),
  nb2: (n, mean, tau) => negativeBinomial(n, 1 / tau, mean),
};

/** exp(x'beta) for a row, from values by the labels of a fit. */
export function rate(values, row) {
  const terms = Object.entries(row).map(
    ([name, cell]) => values[`${name}=${cell}`] ?? (name in values ? values[name] * Number(cell) : 0),
  );
  return Math.exp(values.Intercept + total(terms));
}

export function byPolicy(rows) {
  const policies = new Map();
  for (const row of rows) policies.set(row.id, [...(policies.get(row.id) ?? []), row]);
  return [...policies.values()].map((own) => own.sort((a, b) => a.year - b.year));
}

/** The claims before a policy's first row, oldest first, from the columns h1 (the latest), h2 and h3. */
export const pastOf = (first, starred) =>
  starred ? [first.h1, first.h2, first.h3].slice(0, first.driven).reverse() : [];

/** Boucher and Pigeon, sections 2.2, 2.3 and 4.1. Calls `visit` with each row's log-probability and mean. */
export function walkEffects(values, policies, frequency, starred, visit) {
  const { Kappa, a, b, Nu = 1 } = values;
  for (const rows of policies) {
    let [claims, exposure] = Kappa ? [Kappa, Kappa] : [b, a];
    const update = (n, lambda) => ([claims, exposure] = [Nu * (claims + n), Nu * (exposure + lambda)]);
    for (const n of pastOf(rows[0], starred)) update(n, Kappa ? frequency : (frequency * (a - 1)) / b);
    for (const row of rows) {
      const [n, lambda] = [row.n, row.expo * rate(values, row)];
      if (Kappa) visit(negativeBinomial(n, claims, (lambda * claims) / exposure), (lambda * claims) / exposure, row);
      else {
        const top =
          logGamma(exposure + claims) + logGamma(exposure + lambda) + logGamma(claims + n) + logGamma(lambda + n);
        const bottom =
          logGamma(exposure) +
          logGamma(claims) +
          logGamma(exposure + claims + lambda + n) +
          logGamma(lambda) +
          logGamma(n + 1);
        visit(top - bottom, (lambda * claims) / (exposure - 1), row);
      }
      update(n, lambda);
    }
  }
}

/** Section 3. */
export function walkScores(values, policies, family, starred, visit) {
  const { Levels, Jump, Entry, Delta, Tau } = values;
  for (const rows of policies) {
    const past = pastOf(rows[0], starred);
    let level = Math.max(1, Entry - (starred ? rows[0].driven - past.length : 0));
    const update = (n) => (level = Math.min(Levels, Math.max(1, level - (n === 0 ? 1 : 0) + Jump * n)));
    past.forEach(update);
    for (const row of rows) {
      const mean = row.expo * rate(values, row) * (1 + Delta * (level - 1));
      visit(COUNT_LAWS[family](row.n, mean, Tau), mean, row);
      update(row.n);
    }
  }
}

export const valuesOf = (fit) =>
  Object.fromEntries(fit.filter((row) => typeof row[1] === "number").map((row) => [row[0], row[1]]));

/**
 * A fit has the log-likelihood that the plain one gives, stands at its maximum, and has the standard errors of its
 * curvature there, found by differences.
 * @param derived Labels that have a standard error but are functions of the others.
 */
export function agreesWithPlain(fit, logLikelihood: (values) => number, derived: string[] = []) {
  const values = valuesOf(fit);
  near(at(fit, "Log-likelihood"), logLikelihood(values), 1e-6);
  const free = fit.filter((row) => typeof row[2] === "number" && !derived.includes(row[0]));
  assert.ok(free.length > 1);
  const h = 0.01;
  const moved = (...moves) => {
    const shifted = { ...values };
    for (const [i, sign] of moves) shifted[free[i][0]] += sign * h * free[i][2];
    return logLikelihood(shifted);
  };
  near(
    free.map((_, i) => (moved([i, 1]) - moved([i, -1])) / (2 * h)),
    free.map(() => 0),
    5e-3,
  );
  const information = new Matrix(free.length, free.length);
  for (let i = 0; i < free.length; i++) {
    for (let j = 0; j <= i; j++) {
      const twist = moved([i, 1], [j, 1]) - moved([i, 1], [j, -1]) - moved([i, -1], [j, 1]) + moved([i, -1], [j, -1]);
      information.set(i, j, -twist / (4 * h * h)).set(j, i, -twist / (4 * h * h));
    }
  }
  relativelyNear(
    inverse(information).diag(),
    free.map(() => 1),
    0.01,
  );
}
