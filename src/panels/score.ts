/**
 * The claim score (Boucher and Pigeon, section 3): a -1/+jump scale whose level l has the relativity 1 + delta (l - 1)
 * or, in its exponential shape, exp(delta (l - 1)).
 */
import type { CountFamily } from "../regression/fit.js";

export type ScoreShape = "linear" | "exponential";

/** What a search holds fixed. */
export interface ScoreForm {
  family: CountFamily;
  shape: ScoreShape;
}

/** The most that an exponential score's Delta x (levels - 1) may be: its top relativity is then under 1e100. */
export const MOST_LOG_RELATIVITY = 230;

/** Levels are numbered from 1. */
export interface Structure {
  levels: number;
  jump: number;
  entry: number;
}

/** Proposition 3.3: years of which nothing is known were most likely claim-free. */
export function firstLevel(entry: number, unknownYears: number): number {
  return Math.max(1, entry - unknownYears);
}

/** Formula 2. */
export function levelAfter({ levels, jump }: Omit<Structure, "entry">, level: number, claims: number): number {
  return claims ? Math.min(levels, level + jump * claims) : Math.max(1, level - 1);
}

export function relativity(delta: number, level: number, shape: ScoreShape = "linear"): number {
  return shape === "linear" ? 1 + delta * (level - 1) : Math.exp(delta * (level - 1));
}
