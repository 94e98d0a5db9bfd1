/** What the choice of a model and the choice of a scale have in common. */
import type { Picked } from "../../data/dataset.js";
import type { About, Described } from "../../data/offers.js";
import type { Shared } from "../../data/recent.js";
import { picked, typed } from "../../plan/plan.js";

export interface Choice {
  source: string;
  range?: Picked;
  /** What another wizard handed on, for the source "shared". */
  shared?: Shared;
  /** The user has chosen or edited it, so nothing else may take its place. */
  isChosen?: boolean;
}

/** A reference to its cells where it has been inserted, and otherwise typed cells. Undefined until they are made. */
export function sharedNode(kind: About["kind"], shared: Shared | undefined, field: string): Described | undefined {
  if (!shared?.cells) return undefined;
  const { name, from, cells, range, provenance, examples } = shared;
  const node = range
    ? picked({ range, cells }, `${field}.source`)
    : typed(name, cells, cells[0][0] === "Model" ? "block" : "table", `${field}.source`);
  return { ...node, about: { kind, name, from, provenance, examples, isOwn: false } };
}
