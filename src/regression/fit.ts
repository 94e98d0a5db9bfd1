/** A fitted regression: all that a prediction needs, and the record of how it fitted. */
import type { Formula } from "./formula.js";

export type CountFamily = "poisson" | "nb1" | "nb2";
export type CostFamily = "gamma" | "lognormal";
export type GlmFamily = CountFamily | CostFamily;
export type PanelModel = "mvnb" | "nbbeta" | "hf-mvnb" | "hf-nbbeta";
export type FitModel = GlmFamily | `${CostFamily}-effect` | PanelModel | `score-${CountFamily}`;

export interface Estimate {
  value: number;
  /** Missing for a base level, and for a value that was held or lies on a boundary. */
  error?: number;
}

export interface Term extends Estimate {
  /** Missing for the intercept. */
  column?: string;
  /** Missing for a slope. */
  level?: string | number;
}

/** The part of a fit that is read back from cells. */
export interface Predictor {
  model: FitModel;
  formula: Formula;
  /** The model's own parameters, by their labels, in order. */
  parameters: Record<string, Estimate>;
  /** The intercept comes first. */
  terms: Term[];
}

export interface Fit extends Predictor {
  rows: number;
  logLikelihood: number;
  /** How many parameters AIC and BIC charge for. */
  size: number;
  notes: string[];
  /** How a fit of costs stands up to its own data. */
  checks?: { actualOverExpected: number; notes: string[] };
}

export function isCostModel(model: FitModel): boolean {
  return model.startsWith("gamma") || model.startsWith("lognormal");
}

export function usesEarlierRows(model: FitModel): boolean {
  return /^score-|mvnb|nbbeta/.test(model);
}

export function criteria({ logLikelihood, size, rows }: Pick<Fit, "logLikelihood" | "size" | "rows">): {
  aic: number;
  bic: number;
} {
  return { aic: 2 * size - 2 * logLikelihood, bic: size * Math.log(rows) - 2 * logLikelihood };
}

export function termLabel({ column, level }: Pick<Term, "column" | "level">): string {
  return column === undefined ? "Intercept" : level === undefined ? column : `${column}=${level}`;
}
