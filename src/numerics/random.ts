/** Seeded randomness: the same seed gives the same numbers on every machine. */
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** Uniform numbers in [0, 1), as d3-random's samplers take them. */
export function seededUniform(seed: number): () => number {
  const generator = xoroshiro128plus(seed);
  // Small seeds start near 1; one jump mixes them.
  generator.jump();
  return () => uniformFloat64(generator);
}

/** One more word into a 32-bit hash, with MurmurHash3's final mixing. */
export function mixHash(hash: number, word: number): number {
  let h = Math.imul(hash, 0x9e3779b1) ^ word;
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

export function hashText(text: string, seed: number): number {
  let hash = mixHash(seed, text.length);
  for (let i = 0; i < text.length; i++) hash = mixHash(hash, text.charCodeAt(i));
  return hash;
}
