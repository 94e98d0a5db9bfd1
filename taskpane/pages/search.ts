/** Finds functions by their own words, and by the other names that actuaries have for the same things. */
import type { Description } from "../../functions/description.js";
import { CATALOGUE, type FunctionName } from "../../generated/catalogue.js";

const SYNONYMS: [words: string, names: RegExp][] = [
  [
    "credibility Bühlmann Buhlmann Bayesian a posteriori",
    /^(CREDIBILITY|POSTERIOR|ZERO_UTILITY|RELATIVITIES|EXPERIENCE_RATE|NEXT_PREMIUM)|_(COEF|REVELATION)$/,
  ],
  [
    "NCD NCB no-claims discount no-claims bonus merit rating bonus-malus system ladder",
    /^((STEP_|FAIR_|BEST_|SCORE_)?SCALE|PRESET|NEXT_LEVEL|TRANSITION|STATIONARY|RELATIVITIES|FAIR_PREMIUMS|CRM|BACKTEST)$/,
  ],
  ["Buhlmann-Straub Buehlmann fleet rating group scheme", /^CREDIBILITY$/],
  ["structure function distribution Lemaire", /^POSTERIOR_DENSITY$/],
  ["experience rating merit rating", /^(CREDIBILITY|POSTERIOR|EXPERIENCE_RATE|CLAIM_SCORE|NEXT_PREMIUM|RENEW)|_COEF$/],
  ["CRM coefficient de réduction-majoration reduction France French", /^(CRM|PRESET)$/],
  [
    "GLM generalised generalized linear model regression a priori rating factors",
    /^(GLM|PREDICT|TARIFF|RATE_TABLE|VALIDATE|ONE_WAY|LIFT|TERM_TESTS|LEFT_OUT|FIT_CHANGE)$/,
  ],
  ["Markov chain", /^(TRANSITION|STATIONARY|TRANSIENT)$/],
  ["hunger for bonus Lemaire", /^RETENTION$/],
  ["Loimaranta elasticity", /^EFFICIENCY$/],
];

const plain = (text: string): string => text.toLowerCase().replace(/[-–]/g, " ");

function textOf(name: FunctionName): string {
  const { summary, details, parameters } = CATALOGUE[name];
  const synonyms = SYNONYMS.flatMap(([words, names]) => (names.test(name) ? [words] : []));
  return plain([name, summary, details, ...parameters.map(({ description }) => description), ...synonyms].join(" "));
}

/** The functions that have every word of the query. */
export function searchFunctions(query: string): Description[] {
  const words = plain(query)
    .replace(/=?bms\./g, "")
    .split(/\s+/);
  return (Object.keys(CATALOGUE) as FunctionName[]).flatMap((name) => {
    const text = textOf(name);
    return words.every((word) => text.includes(word)) ? [CATALOGUE[name]] : [];
  });
}
