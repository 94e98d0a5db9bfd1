/** A gamma frequency: the negative binomial law. After k claims in t years it is gamma(shape + k, rate + t). */
import { gammaLower } from "../../numerics/incomplete-gamma.js";
import { rising } from "../../numerics/rising.js";
import { logFactorial, logGammaKernel } from "../../numerics/special.js";
import { narrowSpread, type Law } from "../law.js";

export function gammaLaw(shape: number, rate: number): Law {
  const mean = shape / rate;
  return {
    mean,
    posteriors: (years, claims) =>
      claims.map((k) => ({
        logProbability:
          -shape * Math.log1p(years / rate) +
          (k && rising(shape, k).log - logFactorial(k) - k * Math.log1p(rate / years)),
        mean: (shape + k) / (rate + years),
      })),
    logTilts: (years, claims, w) =>
      claims.map((k) => (w < rate + years ? -(shape + k) * Math.log1p(-w / (rate + years)) : Infinity)),
    steps: (claims) => 100 * claims.length,
    spread: () =>
      narrowSpread(mean, 1 / shape, 2 / shape ** 2, 6 / shape ** 3) ?? {
        floor: 0,
        scale: mean,
        density: (u, logFactor = 0) => Math.exp(logGammaKernel(shape, shape * Math.exp(u)) + logFactor),
        power: shape,
        below: (u) => gammaLower(shape, shape * Math.exp(u)),
        bumps: [{ centre: 0, width: Math.min(1, 1 / Math.sqrt(shape)) }],
      },
  };
}
