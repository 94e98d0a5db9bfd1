/** The data, the models and the scale that the user last worked with, which every wizard offers first. */
import { useSyncExternalStore } from "react";
import type { Table } from "../../functions/cells/cell.js";
import type { Control } from "../engine/pool.js";
import type { UserRange } from "../workbook/ranges.js";
import type { Dataset } from "./dataset.js";
import { newId } from "./id.js";

/** A model or a scale that one wizard hands to another. Answers keep it, so it is plain JSON. */
export interface Shared {
  id: string;
  /** In the user's words: "Hofmann fit from Claim counts". */
  name: string;
  /** The title of the page that it came from. */
  from: string;
  /** Missing while they are still to be made. */
  cells?: Table;
  /** Where the cells stand in the workbook, if they do. */
  range?: UserRange;
  /** How it was made, for a sheet that holds it as values. */
  provenance?: string;
  /** What in it is still an example. */
  examples?: string[];
}

export interface Offer extends Shared {
  /** It has a priori classes, which only the scale wizards can allow for. */
  hasClasses?: boolean;
  /** Makes cells that take time, once a wizard wants them. */
  make?(control: Control): Promise<Table>;
}

export type NewOffer = Omit<Offer, "id">;

interface Recent {
  /** Policy-years, and a list of claims. */
  data?: Dataset;
  claims?: Dataset;
  /** The latest with classes and the latest without, the later of them first. */
  models: Offer[];
  scales: Offer[];
}

let recent: Recent = { models: [], scales: [] };
const listeners = new Set<() => void>();

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const sameCells = (a: NewOffer, b: NewOffer): boolean =>
  a.cells !== undefined && JSON.stringify(a.cells) === JSON.stringify(b.cells);

/** Using again what was inserted does not make it forget its place. */
function withFirst(offers: Offer[], offer?: NewOffer): Offer[] {
  if (!offer) return offers;
  const placed = offer.range ? undefined : offers.find((old) => old.range && sameCells(old, offer));
  return [placed ?? { ...offer, id: newId() }, ...offers.filter((old) => !old.hasClasses !== !offer.hasClasses)];
}

export function remember({
  model,
  scale,
  ...datasets
}: Pick<Recent, "data" | "claims"> & { model?: NewOffer; scale?: NewOffer }): void {
  recent = { ...recent, ...datasets, models: withFirst(recent.models, model), scales: withFirst(recent.scales, scale) };
  for (const listener of listeners) listener();
}

/** For a pane that has closed, since the ranges that it knew are another workbook's. */
export function forgetRecent(): void {
  recent = { models: [], scales: [] };
}

export function useRecent(): Recent {
  return useSyncExternalStore(subscribe, () => recent);
}
