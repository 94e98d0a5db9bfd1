/** Published tables, and generators of models, scales and portfolios that owe nothing to the code under test. */
import { randomBeta, randomGamma, randomLcg, randomNormal, randomPoisson } from "d3-random";
import fc from "fast-check";
import { BMS } from "../../functions/index.js";

export const SWISS = [103704, 14075, 1766, 255, 45, 6, 2];
export const SWISS_TABLE = [["Claims", "Policies"], ...SWISS.map((n, k) => [k, n])];
export const HOFMANN = BMS.MODEL("hofmann", 0.15514, 0.34853, 0.44768);
export const GAMMA = BMS.MODEL("nb", 1.6049, 15.8778);
export const NINE_LEVELS = BMS.SCALE(9, 1, 3, 4, [75, 80, 90, 95, 100, 150, 170, 185, 250], 0);

export const real = (min: number, max: number) =>
  fc.integer({ min: 0, max: 10_000 }).map((n) => min + ((max - min) * n) / 10_000);

export const anyModel = fc.oneof(
  real(0.02, 0.8).map((mean) => BMS.MODEL("poisson", mean)),
  fc.tuple(real(0.2, 6), real(0.03, 0.4)).map(([shape, mean]) => BMS.MODEL("nb", shape, shape / mean)),
  fc.tuple(real(0.03, 0.4), real(0.01, 0.8)).map(([mean, beta]) => BMS.MODEL("pig", mean, beta)),
  fc
    .tuple(real(0.03, 0.4), real(0.02, 0.6), real(0.05, 3), real(0, 0.05))
    .map((parameters) => BMS.MODEL("hofmann", ...parameters)),
  fc.tuple(real(0.02, 0.2), real(0.2, 1.5), real(0.1, 0.9)).map(([a, b, w]) => BMS.MIXTURE([a, b], [w, 1 - w])),
  fc.tuple(real(0.03, 0.2), real(0.2, 0.6), real(0, 1.2)).map(([a, b, cv]) => BMS.PORTFOLIO([a, b], [cv, 0.4], [3, 1])),
);

/** Claim-free years lead down to level 1. Claims lead anywhere, or with `monotone` never to a better level. */
export const anyScale = (monotone = false) =>
  fc.integer({ min: 2, max: 9 }).chain((count) => {
    const row = fc.tuple(
      fc.integer({ min: 1, max: 2 }),
      fc.array(fc.nat(count - 1), { minLength: 3, maxLength: 3 }),
      real(1, 40),
    );
    return fc.tuple(fc.array(row, { minLength: count, maxLength: count }), fc.nat(count - 1)).map(([rows, entry]) => {
      let premium = 50;
      const body = rows.map(([down, jumps, rise], i) => {
        let level = i;
        const next = monotone
          ? rows[0][1].map((jump) => 1 + (level = Math.min(count - 1, level + jump)))
          : jumps.map((to) => to + 1);
        return [i + 1, (premium += rise), i === entry ? "x" : "", Math.max(1, i + 1 - (monotone ? 1 : down)), ...next];
      });
      return [["Level", "Premium", "Entry", 0, 1, 2, "3+"], ...body];
    });
  });

export function samplers(seed: number) {
  const uniform = randomLcg(seed);
  const [gamma, poisson, beta] = [randomGamma, randomPoisson, randomBeta].map((law) => law.source(uniform));
  return {
    uniform,
    normal: randomNormal.source(uniform)(),
    gamma: (shape, rate) => gamma(shape, 1 / rate)(),
    poisson: (mean) => poisson(mean)(),
    beta: (a, b) => beta(a, b)(),
  };
}

/** An estimate lies within four of its standard errors of the truth, and that error is small enough to mean something. */
export function recovers(fit, label: string, truth: number) {
  const [, estimate, error] = fit.find((row) => row[0] === label) ?? [];
  if (!(Math.abs(estimate - truth) < 4 * error && error < 0.3 * Math.abs(truth))) {
    throw new Error(`${label} is ${estimate} with the standard error ${error}, and should be ${truth}`);
  }
}

export function shuffled([header, ...rows], seed = 1) {
  const { uniform } = samplers(seed);
  return [
    header,
    ...rows
      .map((row) => [uniform(), row])
      .sort((a, b) => a[0] - b[0])
      .map(([, row]) => row),
  ];
}

/** The rows of a table as objects. */
export const records = ([header, ...rows]) =>
  rows.map((row) => Object.fromEntries(header.map((name, j) => [name, row[j]])));

/** Names that a spreadsheet, a page or a program might take for something else. */
export const AWKWARD = [
  "=1+1",
  "-A",
  "@x",
  "<b>",
  "__proto__",
  "constructor",
  'say "hi"',
  "it's",
  "[a]]",
  "a+b (c)",
  "Intercept",
  "Term",
  "+",
];
