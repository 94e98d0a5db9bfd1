/** What a sheet says of its inputs: which are examples, and where the others came from. */
import type { Described } from "../../data/offers.js";

export const inWords = (items: string[]): string => new Intl.ListFormat("en-GB").format(items);

/**
 * The name of a group of answers if all are as they started, and otherwise the labels of those that are.
 * @param labels By the key of each answer.
 */
export function unchanged<Key extends string>(
  name: string,
  labels: Record<Key, string>,
  answers: Record<NoInfer<Key>, string>,
  start: Record<NoInfer<Key>, string>,
): string[] {
  const keys = Object.keys(labels) as Key[];
  const same = keys.filter((key) => answers[key] === start[key]);
  return same.length === keys.length ? [name] : same.map((key) => labels[key]);
}

/** @param others Examples among the answers that are neither models nor scales. */
export function remarkOn(nodes: Described[], others: string[] = []): string | undefined {
  const examples = [...new Set([...nodes.flatMap(({ about }) => about?.examples ?? []), ...others])];
  const parts = [
    examples.length > 0 && `Inserted with example values: ${inWords(examples)}.`,
    ...nodes.map(({ about }) => about?.provenance),
  ];
  return parts.filter(Boolean).join(" ") || undefined;
}
