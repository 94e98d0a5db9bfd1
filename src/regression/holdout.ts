/** Which policies are held out of a fit. */
import { nameKey, withoutLeadingZeros } from "../names.js";
import { hashText } from "../numerics/random.js";

/** 1 for each id that is held out. Its side comes from a hash of it and the seed, so no order of rows can change it. */
export function drawHoldout(ids: ArrayLike<string | number>, share: number, seed: number): Uint8Array {
  const draws = Uint32Array.from(ids, (id) => hashText(withoutLeadingZeros(nameKey(id)), seed));
  const threshold = draws.slice().sort()[Math.round(share * ids.length)] ?? Infinity;
  return Uint8Array.from(draws, (draw) => Number(draw < threshold));
}
