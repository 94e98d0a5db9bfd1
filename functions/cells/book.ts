/** Books in cells: nothing for the steady state, a list of years, or the block of an open book. */
import type { Table } from "./cell.js";

const numbered = (label: string, values: number[]): Table => values.map((value, i) => [`${label} ${i + 1}`, value]);

/** One lapse rate or one for each row of the scale, and the shares of new policies by row. */
export function openBookRows({ lapses, entries = [] }: { lapses: number[]; entries?: number[] }): Table {
  return [
    ["Book", "open"],
    ...(lapses.length === 1 ? [["Lapse", lapses[0]]] : numbered("Lapse", lapses)),
    ...numbered("Entries", entries),
  ];
}
