/** Work in pieces that do not depend on each other, so that any of them may be done on another thread. */
import { largest, sum } from "./numerics/vectors.js";
import { inStage } from "./progress.js";

export interface Piece<T> {
  /** What the progress bar calls it. */
  stage: string;
  /** An estimate. */
  seconds: number;
  /** Gives the same to the last bit, whichever other pieces were done before. */
  work(): T;
}

export function doPieces<T>(pieces: readonly Piece<T>[]): T[] {
  const lengths = pieces.map(({ seconds }) => seconds);
  return pieces.map(({ stage, work }, i) => inStage(stage, i, lengths, work));
}

/** The pieces of one thread, by their indices in rising order. */
export interface Hand {
  pieces: number[];
  seconds: number;
}

/** One more thread must save this share of the time, and this many seconds. */
const [LEAST_SHARE, LEAST_SECONDS] = [0.1, 0.15];

/**
 * Deals the pieces to as many threads as help: the longest piece first, each to the thread that is free soonest.
 * @param delay The seconds by which every thread but the first starts late.
 */
export function deal(seconds: readonly number[], mostHands: number, delay: number): Hand[] {
  const longestFirst = seconds.map((_, piece) => piece).sort((a, b) => seconds[b] - seconds[a]);
  let best = { hands: [seconds.map((_, piece) => piece)], end: sum(seconds) };
  for (let count = 2; count <= mostHands; count++) {
    const hands = Array.from({ length: count }, (): number[] => []);
    const ends = hands.map((_, hand) => (hand ? delay : 0));
    for (const piece of longestFirst) {
      const hand = ends.indexOf(Math.min(...ends));
      hands[hand].push(piece);
      ends[hand] += seconds[piece];
    }
    const end = largest(ends);
    if (best.end - end > Math.max(LEAST_SECONDS, LEAST_SHARE * (delay + best.end))) best = { hands, end };
  }
  return best.hands.map((pieces) => ({
    pieces: pieces.sort((a, b) => a - b),
    seconds: sum(pieces.map((piece) => seconds[piece])),
  }));
}
