/**
 * Spreads one call over the Workers that are free. The first prepares the data, and then knows how many more would help.
 * Their places are taken at the start and without waiting, so no part ever queues, and spread calls cannot block each other.
 */
import type { Result } from "../../functions/cells/cell.js";
import { isColumnStore } from "../../functions/cells/data/column-store.js";
import { dot, sum } from "../../src/numerics/vectors.js";
import type { Hand } from "../../src/pieces.js";
import type { ProgressListener } from "../../src/progress.js";
import type { DivisibleName, Part } from "./parts.js";
import { inPlace, leavePlace, takeSparePlaces, within, withPlace, type Control } from "./pool.js";

/** Each further Worker holds its own copy of the data. Together they get at most this many cells. */
const MOST_COPIED_CELLS = 30e6;
/** A cell of a formula's rows costs this many times one of a column, in memory and in the page's time to send it. */
const ROW_CELL_WEIGHT = 4;

function weightOf(data: unknown): number {
  if (isColumnStore(data)) return data.height * data.columns.length;
  return Array.isArray(data) ? ROW_CELL_WEIGHT * data.length * (data[0]?.length ?? 1) : 1;
}

async function spreadInPlace(name: DivisibleName, inputs: unknown[], control: Control): Promise<Result> {
  const all = within(control);
  const { signal } = all;
  let spare = takeSparePlaces(Math.floor(MOST_COPIED_CELLS / (weightOf(inputs[0]) || 1)));
  let failure: unknown;
  /** The first failure is the one to tell. It cancels the other parts. */
  function stop(error: unknown): undefined {
    failure ??= error;
    return void all.abort();
  }

  let seconds: number[] = [];
  let fractions: number[] = [];
  let followers: Promise<Part | undefined>[] | undefined;
  /** The first part at work names the stage, so that the words do not flicker. */
  const progressOf =
    (hand: number): ProgressListener =>
    ({ stage, fraction }) => {
      if (!followers) return control.onProgress?.({ stage, fraction });
      fractions[hand] = fraction ?? fractions[hand];
      if (hand === fractions.findIndex((done) => done < 1))
        control.onProgress?.({ stage, fraction: dot(fractions, seconds) / sum(seconds) });
    };
  async function follow(hand: Hand, index: number): Promise<Part | undefined> {
    const following = { signal, onProgress: progressOf(index), atOnce: true };
    const part = await inPlace("followPart", [name, inputs, hand], following).catch(stop);
    fractions[index] = 1;
    leavePlace();
    return part;
  }
  function onDeal(hands: Hand[]): void {
    if (followers) return;
    [seconds, fractions] = [hands.map((hand) => hand.seconds), hands.map(() => 0)];
    followers = hands.slice(1).map((hand, i) => follow(hand, i + 1));
    for (spare -= followers.length; spare > 0; spare--) leavePlace();
  }

  try {
    const leading = { signal, onProgress: progressOf(0), onDeal };
    const led = await inPlace("lead", [name, inputs, 1 + spare, Date.now()], leading).catch(stop);
    // News of the deal travels on a channel of its own, and the reply may overtake it.
    if (led) onDeal(led.hands);
    fractions[0] = 1;
    const parts = [led?.part, ...(await Promise.all(followers ?? []))];
    if (!parts.every((part) => part !== undefined)) throw failure;
    if (!parts[0].needsData) return await inPlace("mergeParts", [name, parts], { signal });
    control.onProgress?.({ stage: "Judging the best on the holdout" });
    return await inPlace("mergeParts", [name, parts, inputs], { signal });
  } finally {
    all.abort();
    for (; spare > 0; spare--) leavePlace();
  }
}

export function spread(name: DivisibleName, inputs: unknown[], control: Control): Promise<Result> {
  return withPlace(() => spreadInPlace(name, inputs, control));
}
