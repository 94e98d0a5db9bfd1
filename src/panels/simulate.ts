/**
 * A seeded portfolio shaped like Boucher and Pigeon's: their eight indicators, their spread of contracts per policy
 * (table 2), ten years of earlier claims, and the NB1 claim score of their tables 7 and 8. Their data is private, so
 * the shares of the indicators, the experience and the exposures are our own choices.
 */
import { randomGamma, randomPoisson } from "d3-random";
import { seededUniform } from "../numerics/random.js";
import { dot, sequence } from "../numerics/vectors.js";
import { drawClass, drawExposure, type Simulation } from "../regression/simulate.js";
import { firstLevel, levelAfter, relativity } from "./score.js";

const STRUCTURE = { levels: 11, jump: 6, entry: 1 };
const [DELTA, TAU, INTERCEPT] = [0.12, 0.062, -2.356];
const EFFECTS = {
  female: 0.031,
  married: -0.031,
  under30: 0.403,
  from30to50: 0.309,
  under10000km: -0.481,
  under20000km: -0.385,
  under30000km: -0.216,
  commutes: 0.035,
};
const CONTRACTS = [0.2142, 0.1773, 0.1166, 0.3257, 0.1662];
const HISTORY_YEARS = 10;
/** For each band of age, the least years of experience and how many more there may be. */
const EXPERIENCE = [
  [0, 13],
  [5, 28],
  [20, 35],
];

export function simulateScorePortfolio(count: number, mostYears: number, seed: number): Simulation {
  const uniform = seededUniform(seed);
  const [gamma, poisson] = [randomGamma.source(uniform), randomPoisson.source(uniform)];
  const historyNames = sequence(1, HISTORY_YEARS).map((back) => `n${back}`);
  const policies: Simulation["policies"] = [
    ["policy", "year", ...Object.keys(EFFECTS), "experience", ...historyNames, "exposure", "claims"],
  ];
  for (let id = 1; id <= count; id++) {
    const [age, distance] = [drawClass(uniform, [0.2, 0.4, 0.4]), drawClass(uniform, [0.35, 0.45, 0.15, 0.05])];
    const indicators = [
      ...[uniform() < 0.5, uniform() < 0.45],
      ...[age === 0, age === 1],
      ...[distance === 0, distance === 1, distance === 2],
      uniform() < 0.6,
    ].map(Number);
    const frequency = Math.exp(INTERCEPT + dot(indicators, Object.values(EFFECTS)));
    const experience = EXPERIENCE[age][0] + Math.floor(EXPERIENCE[age][1] * uniform());
    const known = Math.min(experience, HISTORY_YEARS);
    let level = firstLevel(STRUCTURE.entry, experience - known);
    const drawYear = (exposure: number): number => {
      const claims = poisson(gamma((exposure * frequency * relativity(DELTA, level)) / TAU, TAU)())();
      level = levelAfter(STRUCTURE, level, claims);
      return claims;
    };
    const history = new Array<number>(HISTORY_YEARS).fill(0);
    for (let back = known - 1; back >= 0; back--) history[back] = drawYear(1);
    const years = Math.min(mostYears, 1 + drawClass(uniform, CONTRACTS));
    for (let year = 2012; year < 2012 + years; year++) {
      const exposure = drawExposure(uniform);
      policies.push([`P${id}`, year, ...indicators, experience, ...history, exposure, drawYear(exposure)]);
    }
  }
  const { levels: Levels, jump: Jump, entry: Entry } = STRUCTURE;
  const parameters = Object.entries({ Levels, Jump, Entry, Delta: DELTA, Tau: TAU, Intercept: INTERCEPT, ...EFFECTS });
  return { policies, claims: [], parameters };
}
