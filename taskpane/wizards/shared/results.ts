/** Reads single answers off the tables that the functions return. */
import type { Cell, Table } from "../../../functions/cells/cell.js";

/** The label of the row with the lowest number under this header. */
export function lowestIn([header, ...rows]: Table, name: string): Cell | undefined {
  const column = header.indexOf(name);
  return rows
    .filter((row) => typeof row[column] === "number")
    .sort((a, b) => Number(a[column]) - Number(b[column]))[0]?.[0];
}

/** The number beside a label of a block. */
export function numberBeside(block: Table | undefined, label: string): number | undefined {
  const value = block?.find((row) => row[0] === label)?.[1];
  return typeof value === "number" ? value : undefined;
}
