/**
 * The premium that each level deserves beside an a priori tariff. With true frequency L and a priori frequency m:
 * taylor is E[L | level] / E[m | level]; norberg is E[L / m | level]; linear is the least-squares line of L / m on the
 * level's position (Gilde and Sundt); tan is E[m L | level] / E[m^2 | level].
 */
import { expectation, NEGLIGIBLE, type PolicyValues } from "../counts/expectation.js";
import { lawOf, type Model } from "../counts/model.js";
import { failAt, shown } from "../errors.js";
import { dot, largest, smallest } from "../numerics/vectors.js";
import { positions, type Scale } from "./scale.js";
import { occupancy } from "./shares.js";

export type RelativityMethod = "taylor" | "norberg" | "linear" | "tan";

export interface LevelRating {
  share: number;
  frequency: number;
  prior: number;
  relativity: number;
}

/** An entry for each level; undefined for one that nobody reaches. */
export type Ratings = (LevelRating | undefined)[];

const MOMENTS = 6;

/** Replaces each relativity by the value at its position of their least-squares line, weighted by share. */
function straighten(ratings: Ratings, places: number[]): void {
  const shares = ratings.map((rating) => rating?.share ?? 0);
  const values = ratings.map((rating) => rating?.relativity ?? 0);
  // Measured from the fullest level, so that a share of nearly 1 does not round the rest away.
  const fullest = shares.indexOf(largest(shares));
  const offsets = places.map((place) => place - places[fullest]);
  const centre = dot(shares, offsets);
  const levers = offsets.map((offset, i) => shares[i] * (offset - centre));
  const variance = dot(levers, offsets);
  const slope =
    variance > 0
      ? dot(
          levers,
          values.map((value) => value - values[fullest]),
        ) / variance
      : 0;
  const mean = dot(shares, values);
  ratings.forEach((rating, i) => rating && (rating.relativity = mean + slope * (offsets[i] - centre)));
}

/** @param years The years since entry to average over. Without them, the steady state. */
export function relativities(scale: Scale, model: Model, method: RelativityMethod, years?: readonly number[]): Ratings {
  const { mean } = lawOf(model);
  if (mean < 1e-50) failAt("model", "its mean is 0, so there is nothing for a premium to be relative to.");
  const size = scale.levels.length;
  const sharesAt = occupancy(scale, model, years);
  const all = new Float64Array(MOMENTS * size);
  const values: PolicyValues = (frequency, prior) => {
    const shares = sharesAt(frequency);
    const [l, m] = [frequency / mean, prior.mean / mean];
    [1, l, m, frequency * prior.inverse, m * l, prior.square / mean ** 2].forEach((factor, moment) => {
      for (let i = 0; i < size; i++) all[moment * size + i] = factor * shares[i];
    });
    return all;
  };
  const means = expectation(model, all.length, values, { floor: NEGLIGIBLE });
  const ratings = scale.levels.map((_, i) => {
    const [share, l, m, ratio, ml, mm] = Array.from({ length: MOMENTS }, (_, moment) => means[moment * size + i]);
    if (share < NEGLIGIBLE) return undefined;
    const relativity = { taylor: l / m, norberg: ratio / share, linear: ratio / share, tan: ml / mm }[method];
    return { share, frequency: mean * (l / share), prior: mean * (m / share), relativity };
  });
  if (method === "linear") straighten(ratings, positions(scale));
  return ratings;
}

/** The relativities indexed to 100 at the standard level. */
export function standardised(scale: Scale, ratings: Ratings, standard: number): (number | undefined)[] {
  const base = ratings[standard]?.relativity;
  if (base === undefined || base <= 0) {
    const reason = base === undefined ? "nobody reaches" : "there is no positive premium at";
    failAt("standard", `${reason} level ${shown(scale.levels[standard])}, so it cannot be the standard.`);
  }
  return ratings.map((rating) => rating && 100 * (rating.relativity / base));
}

/** One measure of the levels, scaled to raise the same income as the scale's own premiums, or 100 a policy without any. */
export function balanced(scale: Scale, ratings: Ratings, measure: "relativity" | "frequency"): (number | undefined)[] {
  const shares = ratings.map((rating) => rating?.share ?? 0);
  const income = scale.premiums ? dot(shares, scale.premiums) : 100;
  const mean = dot(
    shares,
    ratings.map((rating) => rating?.[measure] ?? 0),
  );
  return ratings.map((rating) => rating && income * (rating[measure] / mean));
}

/** The greatest over the least of one measure (Taylor's 3.11 and 3.12), or undefined if the least is not positive. */
export function spreadOf(ratings: Ratings, measure: "relativity" | "frequency"): number | undefined {
  const values = ratings.flatMap((rating) => (rating ? [rating[measure]] : []));
  return smallest(values) > 0 ? largest(values) / smallest(values) : undefined;
}
