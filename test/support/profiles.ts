/** Small portfolios with very unequal exposures and policy sizes, and their plain likelihoods profiled over a grid. */
import { byPolicy, COUNT_LAWS, walkEffects, walkScores } from "./plain.js";
import { records, samplers } from "./samples.js";

const GLM = "n ~ exposure(expo)";
const PANEL = `${GLM} + policy(id) + period(year)`;
const STRUCTURE = { Levels: 5, Jump: 2, Entry: 2 };
const powers = (from, to, count) => Array.from({ length: count }, (_, i) => from * (to / from) ** (i / (count - 1)));
const crossed = (grid, name, values) => grid.flatMap((point) => values.map((value) => ({ ...point, [name]: value })));
const along = (name, values) => crossed([{}], name, values);

/** One fleet with many years, among a few small policies. */
export function unequal(seed: number) {
  const { uniform, gamma, poisson } = samplers(Math.imul(seed, 0x9e3779b1) >>> 0);
  const rows = [["id", "year", "expo", "n"]];
  for (let id = 0; id < 8; id++) {
    const [size, years] = id ? [0.3 + 2 * uniform(), 1 + Math.floor(3 * uniform())] : [30 + 100 * uniform(), 3];
    const risk = id ? gamma(0.7, 0.7) : 1;
    for (let year = 1; year <= years; year++)
      rows.push([id, year, size, poisson(0.6 * size * risk * (id ? gamma(1.5, 1.5) : 1))]);
  }
  return rows;
}

const effects = (values, policies, add) => walkEffects(values, policies, 0, false, add);
const glm = (family) => ({
  fit: (BMS, data) => BMS.GLM(data, GLM, family),
  grid: along("Tau", powers(0.003, 30, 25)),
  walk: ({ Intercept, Tau }, policies, add) =>
    policies.flat().forEach(({ n, expo }) => add(COUNT_LAWS[family](n, expo * Math.exp(Intercept), Tau))),
});
const panel = (model, grid) => ({ fit: (BMS, data) => BMS.PANEL_FIT(data, PANEL, model), grid, walk: effects });
const score = (family) => ({
  fit: (BMS, data) => BMS.SCORE_FIT(data, PANEL, ...Object.values(STRUCTURE), family),
  grid: crossed(along("Delta", [0, ...powers(0.05, 20, 7)]), "Tau", family === "poisson" ? [0] : powers(0.03, 10, 8)),
  walk: (values, policies, add) => walkScores({ ...values, ...STRUCTURE }, policies, family, false, add),
});
const NUS = [1, 0.7, 0.4, 0.15];
const BETAS = crossed(along("b", powers(0.3, 100, 6)), "ratio", powers(0.3, 100, 5)).map(({ b, ratio }) => ({
  a: 1 + b * ratio,
  b,
}));

export const PROFILED = {
  nb1: glm("nb1"),
  nb2: glm("nb2"),
  "score-poisson": score("poisson"),
  "score-nb1": score("nb1"),
  "score-nb2": score("nb2"),
  mvnb: panel("mvnb", along("Kappa", powers(0.1, 300, 25))),
  "hf-mvnb": panel("hf-mvnb", crossed(along("Kappa", powers(0.2, 300, 10)), "Nu", NUS)),
  nbbeta: panel("nbbeta", BETAS),
  "hf-nbbeta": panel("hf-nbbeta", crossed(BETAS, "Nu", [1, 0.6, 0.25])),
};

/** The highest log-likelihood on the grid, with the intercept found by golden section at each point. */
export function bestOnGrid({ grid, walk }, data): number {
  const policies = byPolicy(records(data));
  const heights = grid.map((point) => {
    const height = (Intercept) => {
      let total = 0;
      walk({ ...point, Intercept }, policies, (logChance) => (total += logChance));
      return total;
    };
    let [far, near] = [-6, 7];
    let middle = far + 0.618034 * (near - far);
    let best = height(middle);
    for (let step = 0; step < 14; step++) {
      const trial = middle + 0.381966 * (far - middle);
      const reached = height(trial);
      if (reached > best) [near, middle, best] = [middle, trial, reached];
      else [far, near] = [near, trial];
    }
    return best;
  });
  return Math.max(...heights);
}
