/** A claim score's rules and relativities as a scale. A scale does not know that the frequency rises with the level. */
import { stepScale, type Scale } from "../scales/scale.js";
import { relativity, type ScoreShape, type Structure } from "./score.js";

/** The premium is 100 at level 1. */
export function scoreScale({ levels, jump, entry }: Structure, delta: number, shape: ScoreShape): Scale {
  const scale = stepScale(levels, 1, jump);
  return { ...scale, entry: entry - 1, premiums: scale.levels.map((_, i) => 100 * relativity(delta, i + 1, shape)) };
}
