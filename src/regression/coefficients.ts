/** Which coefficients a fit has: the base levels, the levels with no claims, and the terms that others already explain. */
import { counted, failAt, shown, someOf } from "../errors.js";
import { describeLimit, LIMITS } from "../limits.js";
import { nameFinder } from "../names.js";
import { factorInPlace } from "../numerics/cholesky.js";
import { rowsWhere, totalsBy } from "../numerics/groups.js";
import { largest, sum } from "../numerics/vectors.js";
import { Design, type Coding } from "./design.js";
import { termLabel, type Term } from "./fit.js";
import { rowNumber, type Factor, type Frame, type Slope } from "./frame.js";

/** The estimate of a level with no claims. The true one is minus infinity; this gives a relativity of 1e-13. */
export const NO_CLAIMS = -30;

export interface Coefficients {
  design: Design;
  codings: Coding[];
  /** The name of each column of the design. */
  names: Pick<Term, "column" | "level">[];
  /** The columns that are not estimated, with the values they are held at. */
  held: Map<number, number>;
  notes: string[];
}

/** Centring and scaling keep the information well conditioned for columns such as a year or a sum insured. */
function slopeCoding({ values }: Slope, column: number): Coding {
  const centre = sum(values) / values.length;
  let squares = 0;
  let varies = false;
  for (let row = 0; row < values.length; row++) {
    squares += (values[row] - centre) ** 2;
    varies ||= values[row] !== values[0];
  }
  if (!varies || !squares) return { kind: "slope", column, centre: values[0], spread: 1 };
  return { kind: "slope", column, centre, spread: Math.sqrt(squares / values.length) };
}

function baseLevel(frame: Frame, factor: Factor, responses: Float64Array): number {
  const { name, base, labels } = factor;
  if (base === undefined) {
    const exposures = totalsBy(factor, frame.exposure).map((total, level) => (responses[level] ? total : 0));
    const most = largest(exposures);
    // The margin keeps a tie from being decided by rounding, and so by the order of the rows.
    return exposures.findIndex((exposure) => exposure >= most * (1 - 1e-10));
  }
  const level = nameFinder(labels)(base);
  const problem = level === undefined ? `is not one of its levels (${someOf(labels)})` : "has no claims";
  if (level !== undefined && responses[level]) return level;
  return failAt(frame.formula.argument, `the base level ${shown(base)} of ${shown(name)} ${problem}.`);
}

function zeroExposureNotes(frame: Frame): string[] {
  if (!frame.exposure.includes(0)) return [];
  const rows = rowsWhere(frame.rows, (row) => frame.exposure[row] === 0);
  const numbers = someOf(Array.from(rows, (row) => rowNumber(frame, row)));
  return [`${counted(rows.length, "row has", "rows have")} no exposure, and so no weight in the fit: ${numbers}.`];
}

/** The columns that are combinations of earlier ones, among the cells that carry information. */
function aliasedColumns(frame: Frame, design: Design, held: Map<number, number>): number[] {
  const { size } = design;
  const live = totalsBy(design.cells, frame.exposure);
  const heldOnly = Float64Array.from({ length: size }, (_, column) => held.get(column) ?? 0);
  const excluded = held.size ? design.predict(heldOnly, design.perCell()) : undefined;
  for (let cell = 0; cell < live.length; cell++) live[cell] = live[cell] > 0 && !excluded?.[cell] ? 1 : 0;
  const squares = new Float64Array(size * size);
  design.addSquares(squares, size, live);
  return factorInPlace(squares, size, 1e-10).filter((column) => !held.has(column));
}

export function coefficientsOf(frame: Frame): Coefficients {
  if (!(sum(frame.response) > 0)) failAt(frame.argument, "no row has a claim, so there is nothing to fit.");
  const names: Coefficients["names"] = [{}];
  const held = new Map<number, number>();
  const codings = frame.covariates.map((covariate): Coding => {
    const column = covariate.name;
    if (covariate.kind === "slope") return slopeCoding(covariate, names.push({ column }) - 1);
    const responses = totalsBy(covariate, frame.response);
    const base = baseLevel(frame, covariate, responses);
    const columns = Int32Array.from(covariate.labels, (level, i) =>
      i === base ? -1 : names.push({ column, level }) - 1,
    );
    columns.forEach((index, level) => responses[level] || held.set(index, NO_CLAIMS));
    return { kind: "factor", columns };
  });
  if (names.length > LIMITS.terms.most) {
    failAt(frame.formula.argument, `it has ${counted(names.length, "term")}, over ${describeLimit("terms")}.`);
  }

  const design = new Design(frame, codings, names.length);
  const labels = (columns: number[]): string =>
    someOf(
      columns.map((column) => termLabel(names[column])),
      30,
    );
  const notes = zeroExposureNotes(frame);
  if (held.size) {
    const advice = `The relativity is 0, shown as the estimate ${NO_CLAIMS}; merge such a level with another before pricing.`;
    notes.push(`No claims in ${labels([...held.keys()])}. ${advice}`);
  }
  const aliased = aliasedColumns(frame, design, held);
  for (const column of aliased) held.set(column, 0);
  if (aliased.length) notes.push(`Aliased with earlier terms, and so held at 0: ${labels(aliased)}.`);
  return { design, codings, names, held, notes };
}
