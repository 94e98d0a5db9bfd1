/** Every policy has the same frequency: the Poisson law, from which history teaches nothing. */
import { logPoisson } from "../../numerics/special.js";
import type { Law } from "../law.js";

export function pointLaw(frequency: number): Law {
  return {
    mean: frequency,
    posteriors: (years, claims) =>
      claims.map((k) => ({ logProbability: logPoisson(k, frequency * years), mean: frequency })),
    logTilts: (_, claims, w) => claims.map(() => w * frequency),
    steps: (claims) => 50 * claims.length,
    spread: () => [{ frequency, weight: 1 }],
  };
}
