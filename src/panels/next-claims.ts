/** The law of one year's claim count, given a policy's past (Boucher and Pigeon, sections 2.1 and 2.2). */
import { log1pOver } from "../numerics/special.js";
import { sum } from "../numerics/vectors.js";
import { betaRow, RowTerms } from "./effect-rows.js";

export interface ClaimLaw {
  /** ln P(0). */
  logNone: number;
  /** P(n + 1) / P(n). */
  ratio(n: number): number;
}

/** The negative binomial with the variance mean x (1 + odds). With odds of 0 it is Poisson's law. */
export function negativeBinomial(mean: number, odds: number): ClaimLaw {
  return { logNone: -mean * log1pOver(odds), ratio: (n) => (mean + n * odds) / ((n + 1) * (1 + odds)) };
}

const terms = new RowTerms();

/** NBBeta's law, where A gathers the claims and G the lambdas. */
export function betaNegativeBinomial(A: number, G: number, lambda: number): ClaimLaw {
  betaRow(terms, A, G, lambda, 0);
  return { logNone: terms.value, ratio: (n) => ((A + n) * (lambda + n)) / ((n + 1) * (G + A + lambda + n)) };
}

/** Under this, 1 less the other chances has lost too many digits, and the tail is summed if it dies out in so many terms. */
const [SMALL_TAIL, TAIL_TERMS] = [1e-6, 200];

/** The chances of 0, 1, ... claims, and last of `last` or more. */
export function claimChances({ logNone, ratio }: ClaimLaw, last: number): number[] {
  const chances: number[] = [];
  let log = logNone;
  for (let n = 0; n < last; log += Math.log(ratio(n++))) chances.push(Math.exp(log));
  const rest = Math.max(0, 1 - sum(chances));
  if (rest < SMALL_TAIL) {
    for (let n = last, term = Math.exp(log), tail = 0; n < last + TAIL_TERMS; term *= ratio(n++)) {
      if (tail + term === tail) return [...chances, tail];
      tail += term;
    }
  }
  return [...chances, rest];
}
