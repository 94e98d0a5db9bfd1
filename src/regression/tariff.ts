/** A fit's relativities, level by level, beside what the data shows with no model (Pinquet, sections 1.3 and 1.4). */
import { failAt } from "../errors.js";
import { nameKey } from "../names.js";
import { totalsBy } from "../numerics/groups.js";
import { dot, sum } from "../numerics/vectors.js";
import { ALIASED, noteOf, termLabel, type Predictor, type Term } from "./fit.js";
import type { Factor, Frame } from "./frame.js";
import { levelTerms, termsOf } from "./predict.js";

/** The 97.5% point of the normal law. */
export const Z = 1.959963984540054;

export interface TariffRow {
  label: string;
  factor: string;
  exposure: number;
  relativity: number;
  /** The level's response per exposure, over the portfolio's. */
  severity?: number;
  /** The relativity over its factor's mean, which does not depend on the base level. */
  standardised: number;
  /** The 95% interval of the relativity. That of a base level is 1 to 1, and a level that was not estimated has none. */
  lower?: number;
  upper?: number;
}

/** A base level and an aliased one both stand at 0 with no error. The formula or the fit's note tells them apart. */
function baseTerm(fit: Predictor, { name, base }: Factor): Term | undefined {
  const listed = `,${noteOf(fit, ALIASED)
    ?.slice(ALIASED.length, -1)
    .replace(/ and [\d,]+ more$/, "")},`;
  const atZero = termsOf(fit, name).filter(
    (term) => term.value === 0 && term.error === undefined && !listed.includes(`, ${termLabel(term)},`),
  );
  return atZero.length === 1 ? atZero[0] : atZero.find(({ level = "" }) => base && nameKey(level) === nameKey(base));
}

export function tariff(fit: Predictor, frame: Frame): TariffRow[] {
  const factors = frame.covariates.filter((covariate) => covariate.kind === "factor");
  if (!factors.length) failAt("fit", "it has no factor, so it has no levels to list.");
  const total = sum(frame.exposure);
  const overall = sum(frame.response) / total;
  if (!(overall > 0)) failAt(frame.argument, "no row has a claim, so there is no severity to compare with.");
  return factors.flatMap((factor) => {
    const terms = levelTerms(fit, frame, factor);
    const [exposures, responses] = [totalsBy(factor, frame.exposure), totalsBy(factor, frame.response)];
    const relativities = terms.map(({ value }) => Math.exp(value));
    const mean = dot(relativities, exposures) / total;
    const base = baseTerm(fit, factor);
    const errors = terms.map((term) => (term === base ? 0 : (term.error ?? Infinity)));
    return terms.map(({ column = "", level, value }, i) => ({
      label: termLabel({ column, level }),
      factor: column,
      exposure: exposures[i],
      relativity: relativities[i],
      severity: exposures[i] ? responses[i] / exposures[i] / overall : undefined,
      standardised: relativities[i] / mean,
      ...(errors[i] < 100 ? { lower: Math.exp(value - Z * errors[i]), upper: Math.exp(value + Z * errors[i]) } : {}),
    }));
  });
}
