/** Small sets of claims with very unequal policy sizes, and their profile likelihoods on a grid, by plain searches. */
import { sequence } from "../../src/numerics/vectors.js";
import { total } from "./check.js";
import { logGamma } from "./plain.js";
import { samplers } from "./samples.js";

/** The costs of one or two fleets and of a few small policies. */
export function unequalPolicies(seed, family) {
  const { uniform, normal, gamma } = samplers(7919 * seed);
  const upTo = (most) => 1 + Math.floor(most * uniform());
  const sizes = [...sequence(1, upTo(2)).map(() => 15 + upTo(25)), ...sequence(1, 3 + upTo(6)).map(() => upTo(2))];
  return sizes.map((size) => {
    const effect = family === "gamma" ? 1 / gamma(5, 5) : Math.exp(0.5 * normal());
    return sequence(1, size).map(() => 1000 * effect * (family === "gamma" ? gamma(2, 2) : Math.exp(0.8 * normal())));
  });
}

export const claimsOf = (policies) => [["id", "cost"], ...policies.flatMap((costs, id) => costs.map((c) => [id, c]))];

/** The greatest value of a function with one peak, by golden sections. */
function peak(f, low, high) {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let [a, b] = [high - ratio * (high - low), low + ratio * (high - low)];
  let [fa, fb] = [f(a), f(b)];
  while (high - low > 1e-3) {
    if (fa > fb) {
      [high, b, fb, a] = [b, a, fa, b - ratio * (b - low)];
      fa = f(a);
    } else {
      [low, a, fa, b] = [a, b, fb, a + ratio * (high - a)];
      fb = f(b);
    }
  }
  return Math.max(fa, fb);
}

/** The highest log-likelihood over a grid of Variance / Sigma2. The mean and Sigma2 have closed forms. */
function lognormalProfile(policies) {
  const logs = policies.map((costs) => costs.map(Math.log));
  const n = logs.flat().length;
  const heights = [0, ...sequence(-70, 50).map((i) => Math.exp(i / 10))].map((ratio) => {
    const weights = logs.map((own) => 1 / (1 + own.length * ratio));
    const mean =
      total(logs.map((own, i) => weights[i] * total(own))) / total(logs.map((own, i) => weights[i] * own.length));
    const squares = logs.map((own, i) => {
      const gaps = own.map((log) => log - mean);
      return total(gaps.map((gap) => gap * gap)) - ratio * weights[i] * total(gaps) ** 2;
    });
    return (total(weights.map(Math.log)) - n * (1 + Math.log((2 * Math.PI * total(squares)) / n))) / 2;
  });
  return Math.max(...heights) - total(logs.flat());
}

/** The same over a grid of Delta, with Shape and the rate searched. */
function gammaProfile(policies) {
  const [sums, all] = [policies.map(total), policies.flat()];
  const logs = total(all.map(Math.log));
  const heights = sequence(1, 28).map((i) => {
    const delta = Math.exp(i / 4);
    const atShape = (logShape) => {
      const d = Math.exp(logShape);
      const own = policies.map(({ length }) => logGamma(delta + length * d) - logGamma(delta) - length * logGamma(d));
      const atRate = (logRate) =>
        all.length * d * logRate -
        total(sums.map((sum, j) => (delta + policies[j].length * d) * Math.log1p(sum * Math.exp(logRate))));
      return total(own) + (d - 1) * logs + peak(atRate, -20, 0);
    };
    return peak(atShape, -2, 3);
  });
  return Math.max(...heights);
}

export const PROFILES = { gamma: gammaProfile, lognormal: lognormalProfile };
