/** Answers the formulas of a sheet, and keeps their recent errors, whose messages desktop Excel does not always show. */
import { asTable, type Table } from "../../functions/cells/cell.js";
import type { FunctionName } from "../../generated/catalogue.js";
import { BmsError, counted, fail } from "../../src/errors.js";
import { describeLimit, LIMITS } from "../../src/limits.js";
import { compute } from "./compute.js";
import { Cancelled } from "./pool.js";

export interface FormulaError {
  name: FunctionName;
  message: string;
  /** The cell, where the host says which. */
  address?: string;
  time: Date;
}

const MOST_ERRORS = 50;

let errors: readonly FormulaError[] = [];
const listeners = new Set<() => void>();

function setErrors(next: readonly FormulaError[]): void {
  errors = next;
  for (const listener of listeners) listener();
}

/** In the shape that React's useSyncExternalStore takes. The newest error is first. */
export const recentErrors = {
  get: (): readonly FormulaError[] => errors,
  subscribe(listener: () => void): () => void {
    listeners.add(listener);
    return () => listeners.delete(listener);
  },
  clear: (): void => setErrors([]),
};

/** What to tell the user of any failure. One that is not a BmsError is a fault of ours. */
export function messageOf(error: unknown): string {
  return error instanceof BmsError
    ? error.message
    : `Something unexpected went wrong: ${error instanceof Error ? error.message : String(error)}`;
}

/** Why a formula may not spill this table. office.js tries again to deliver a result only if it is under 2 MB. */
export function spillProblem(table: Table): string | undefined {
  const cells = table.length * (table[0]?.length ?? 0);
  if (cells > LIMITS.spillCells.most)
    return `The result has ${counted(cells, "cell")}, over ${describeLimit("spillCells")}.`;
  const bytes = new TextEncoder().encode(JSON.stringify(table)).length;
  return bytes > LIMITS.spillBytes.most
    ? `The result has ${counted(bytes, "byte")}, over ${describeLimit("spillBytes")}.`
    : undefined;
}

/** The cells that a formula spills, or the message of its error. */
export async function answerFormula(
  name: FunctionName,
  inputs: unknown[],
  address?: string,
  signal?: AbortSignal,
): Promise<Table | string> {
  // A cell may call several functions, and one that succeeds says nothing of the others.
  const isOwn = (known: FormulaError): boolean => known.name === name && known.address === address;
  try {
    const table = asTable(await compute(name, inputs, { signal }));
    const problem = spillProblem(table);
    if (problem) fail(`${problem} The pane's wizards write larger results as values.`);
    if (address && errors.some(isOwn)) setErrors(errors.filter((known) => !isOwn(known)));
    return table;
  } catch (error) {
    const message = messageOf(error);
    if (!(error instanceof Cancelled)) {
      const others = errors.filter((known) => !isOwn(known) || (!address && known.message !== message));
      setErrors([{ name, message, address, time: new Date() }, ...others].slice(0, MOST_ERRORS));
    }
    return message;
  }
}
