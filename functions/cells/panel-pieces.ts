/** SCORE_SEARCH and COMPARE_MODELS as pieces of work, and the tables that the pieces make. The pane spreads them over its Workers. */
import { comparisonPieces, type Comparison } from "../../src/panels/compare.js";
import { ranked, searchPieces, type Candidate } from "../../src/panels/score-search.js";
import { doPieces, type Piece } from "../../src/pieces.js";
import { criteria, type CountFamily } from "../../src/regression/fit.js";
import type { Argument } from "./argument.js";
import { orBlank } from "./block.js";
import type { Cell, Table } from "./cell.js";
import { readFrame } from "./data/frame.js";
import { panelIn } from "./data/regressions.js";
import { FROM_ONE, LEVELS, SEED, type Rule } from "./rules.js";

const SEARCH_LEVELS: Rule = { ...LEVELS, limit: "searchLevels" };

export interface Divisible<Args extends unknown[], Done> {
  /** Reads the function's arguments. `top` is the most rows to list. */
  divide(...args: Args): { pieces: Piece<Done>[]; top?: number };
  /** The function's result, from what each piece gave, in their order. */
  table(done: Done[], top?: number): Table;
}

export function whole<Args extends unknown[], Done>(work: Divisible<Args, Done>, ...args: Args): Table {
  const { pieces, top } = work.divide(...args);
  return work.table(doPieces(pieces), top);
}

export const SEARCH: Divisible<[Argument, Argument, Argument, CountFamily?, Argument?], Candidate[]> = {
  divide(data, formula, mostLevels, family = "poisson", top) {
    const [most, count] = [mostLevels.number(SEARCH_LEVELS), top?.number(FROM_ONE) ?? 10];
    return { pieces: searchPieces(panelIn(data, formula), most, family), top: count };
  },
  table(done, top) {
    const rows = ranked(done.flat())
      .slice(0, top)
      .map((c, i) => [i + 1, c.levels, c.jump, c.entry, c.delta, c.logLikelihood, c.aic, c.bic, c.notes.join(" ")]);
    return [["Rank", "Levels", "Jump", "Entry", "Delta", "Log-likelihood", "AIC", "BIC", "Note"], ...rows];
  },
};

function comparisonRow({ name, fit, validation, notes }: Comparison): Cell[] {
  const { aic, bic } = fit ? criteria(fit) : { aic: "", bic: "" };
  const structure = ["Levels", "Jump", "Entry"].map((label) => fit?.parameters[label]?.value);
  const judged = [validation?.squaredError, validation?.poissonLogLikelihood];
  return [name, fit?.size, fit?.logLikelihood, aic, bic, ...judged, ...structure, notes.join(" ")].map(orBlank);
}

export const COMPARISON: Divisible<[Argument, Argument, Argument?, Argument?, Argument?], Cell[]> = {
  divide(data, formula, holdout, seed, mostLevels) {
    const [share, start, most] = [
      holdout?.number({ above: 0, below: 1 }) ?? 0.3,
      seed?.number(SEED) ?? 1,
      mostLevels?.number(SEARCH_LEVELS),
    ];
    const pieces = comparisonPieces(readFrame(data, formula, "mvnb"), share, start, most);
    return { pieces: pieces.map((piece) => ({ ...piece, work: () => comparisonRow(piece.work()) })) };
  },
  table(rows) {
    const measures = ["Log-likelihood", "AIC", "BIC", "Squared error", "Poisson log-likelihood"];
    return [["Model", "Parameters", ...measures, "Levels", "Jump", "Entry", "Note"], ...rows];
  },
};
