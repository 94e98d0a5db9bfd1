/** Interactions: their combinations of levels, their products of slopes, and which of them R gives a coefficient. */
import { ensureWithin } from "../limits.js";
import { groupBy, type Groups } from "../numerics/groups.js";
import type { Part } from "./fit.js";
import type { Factor, Frame, Interaction, Simple, Slope } from "./frame.js";

export interface Crossing {
  factors: Factor[];
  /** The rows by the combination of levels that they have, in the order of the levels. */
  combinations: Groups;
  /** The level of each factor in each combination. */
  levels: number[][];
  /** Each product of one slope from every numeric variable. With none of those, one product with no values. */
  products: { values?: Float64Array; parts: (combination: number) => Part[] }[];
}

const factorsOf = ({ parts }: Interaction): Factor[] => parts.flat().filter((part) => part.kind === "factor");

function multiplied(slopes: Slope[]): Float64Array | undefined {
  if (!slopes.length) return undefined;
  return slopes.map(({ values }) => values).reduce((product, values) => product.map((x, row) => x * values[row]));
}

export function crossingOf(frame: Frame, interaction: Interaction): Crossing {
  const factors = factorsOf(interaction);
  const { of, count } = groupBy(
    frame.rows,
    factors.map((factor) => factor.of),
    [],
  );
  const width = interaction.parts.reduce((total, part) => total * part.length, 1);
  ensureWithin("terms", count * width, interaction.name, frame.formula.argument);
  const sample = new Int32Array(count);
  for (let row = 0; row < of.length; row++) sample[of[row]] = row;
  const rows = Array.from(sample).sort((a, b) => factors.reduce((gap, { of }) => gap || of[a] - of[b], 0));
  const rank = new Int32Array(count);
  rows.forEach((row, place) => (rank[of[row]] = place));
  const choices = interaction.parts.reduce<Simple[][]>(
    (chosen, part) => chosen.flatMap((earlier) => part.map((next) => [...earlier, next])),
    [[]],
  );
  return {
    factors,
    combinations: { of: of.map((code) => rank[code]), count },
    levels: rows.map((row) => factors.map((factor) => factor.of[row])),
    products: choices.map((choice) => ({
      values: multiplied(choice.filter((part) => part.kind === "slope")),
      parts: (i) =>
        choice.map((part) => ({
          column: part.name,
          level: part.kind === "factor" ? part.labels[part.of[rows[i]]] : undefined,
        })),
    })),
  };
}

/**
 * The level of each factor that gets no coefficient, or -1. As in R, a factor drops one if an earlier term holds the
 * rest of the interaction. Where that term holds a further slope, the fit depends on which, and R's is the first.
 */
export function droppedLevels(frame: Frame, interaction: Interaction, baseOf: (factor: Factor) => number): number[] {
  const earlier = frame.covariates
    .slice(0, frame.covariates.indexOf(interaction))
    .map((covariate) => (covariate.kind === "interaction" ? covariate.parts.map(([first]) => first) : [covariate]));
  return factorsOf(interaction).map((factor) => {
    const rest = interaction.parts.map(([first]) => first.term).filter((term) => term !== factor.term);
    const holders = earlier.filter((parts) => rest.every((term) => parts.some((part) => part.term === term)));
    if (!holders.length) return -1;
    const spans = holders.some((parts) => parts.every((part) => part.kind === "factor" || rest.includes(part.term)));
    return spans || factor.base !== undefined ? baseOf(factor) : 0;
  });
}
