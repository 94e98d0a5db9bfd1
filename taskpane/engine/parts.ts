/** A Worker's side of a call that is spread: each part prepares the data and does some of the pieces, and one merges them. */
import { Argument } from "../../functions/cells/argument.js";
import type { Result } from "../../functions/cells/cell.js";
import { annotated } from "../../functions/cells/notes.js";
import { COMPARISON, SEARCH, type Divisible } from "../../functions/cells/panel-pieces.js";
import { finish, run } from "../../functions/runner.js";
import { CATALOGUE } from "../../generated/catalogue.js";
import { doPieces, type Hand } from "../../src/pieces.js";

const DIVISIBLE = { SCORE_SEARCH: SEARCH, COMPARE_MODELS: COMPARISON };

export type DivisibleName = keyof typeof DIVISIBLE;

const workOf = (name: DivisibleName): Divisible<unknown[], unknown> => DIVISIBLE[name];

export interface Part {
  /** What each of its pieces gave, by the piece's index. */
  done: [piece: number, value: unknown][];
  top?: number;
  /** Whether merging needs the call's inputs again. */
  needsData?: boolean;
  /** What reading the arguments had to say. It is the same in every part. */
  notes: string[];
}

/** It goes through the runner, so that arguments are read and refused as in the single call. */
function doPart(name: DivisibleName, inputs: readonly unknown[], choose: (seconds: number[]) => number[]): Part {
  const part: Part = { done: [], notes: [] };
  function body(...args: unknown[]): Result {
    const division = workOf(name).divide(...args);
    const pieces = division.pieces();
    const own = choose(pieces.map(({ seconds }) => seconds));
    part.done = doPieces(own.map((piece) => pieces[piece])).map((value, i) => [own[i], value]);
    part.top = division.top;
    part.needsData = Boolean(division.tableFromData);
    part.notes = args.flatMap((argument) => (argument instanceof Argument ? argument.notes : []));
    return "";
  }
  run(CATALOGUE[name], body, inputs);
  return part;
}

export interface Led {
  hands: Hand[];
  part: Part;
}

/** The first part, which deals the pieces by their seconds and does the first hand. */
export function leadPart(name: DivisibleName, inputs: readonly unknown[], dealer: (seconds: number[]) => Hand[]): Led {
  let hands: Hand[] = [];
  const part = doPart(name, inputs, (seconds) => (hands = dealer(seconds))[0].pieces);
  return { hands, part };
}

export function followPart(name: DivisibleName, inputs: readonly unknown[], { pieces }: Hand): Part {
  return doPart(name, inputs, () => pieces);
}

/** @param inputs Those of the call, if the parts need its data. */
export function mergeParts(name: DivisibleName, parts: readonly Part[], inputs: readonly unknown[] = []): Result {
  const done = parts
    .flatMap((part) => part.done)
    .sort(([a], [b]) => a - b)
    .map(([, value]) => value);
  const [{ top, notes, needsData }] = parts;
  const work = workOf(name);
  if (!needsData) return finish(annotated(work.table(done, top), notes));
  const body = (...args: unknown[]): Result => work.divide(...args).tableFromData?.(done) ?? work.table(done, top);
  return run(CATALOGUE[name], body, inputs);
}
