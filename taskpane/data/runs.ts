/**
 * Runs that were written as values, saved in the workbook so that they can be refreshed. Each is one setting, as JSON.
 * Workbooks keep these for good: to change their shape, raise FORMAT and migrate the older ones in `parse`.
 */
import { VERSION } from "../version.js";
import type { Box, Workbook } from "../workbook/workbook.js";
import type { Dataset, Origin } from "./dataset.js";

export const FORMAT = 1;
const PREFIX = "bonus-malus.run.";

export type DataWizard = "tariff" | "experience" | "score";

/** What a wizard needs to build its plan again. `datasets` are keyed by the wizard's own names for them. */
export interface Recipe {
  wizard: DataWizard;
  answers: object;
  datasets: Record<string, Dataset>;
}

export interface SavedRun {
  format: typeof FORMAT;
  id: string;
  version: string;
  wizard: DataWizard;
  answers: object;
  sources: Record<string, { origin: Origin; rows: number; checksum: string }>;
  /** The cells that it filled. The first is its title, at its corner. */
  filled: Box[];
}

export function newRunId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 6);
}

export function saveRun(
  workbook: Workbook,
  id: string,
  { wizard, answers, datasets }: Recipe,
  filled: Box[],
): Promise<void> {
  const sources = Object.entries(datasets).map(([slot, { origin, summary }]) => [
    slot,
    { origin, rows: summary.rows, checksum: summary.checksum },
  ]);
  const run: SavedRun = {
    format: FORMAT,
    id,
    version: VERSION,
    wizard,
    answers,
    sources: Object.fromEntries(sources),
    filled,
  };
  return workbook.saveSetting(PREFIX + id, JSON.stringify(run));
}

export function forgetRun(workbook: Workbook, id: string): Promise<void> {
  return workbook.saveSetting(PREFIX + id, undefined);
}

/** The run, or why it cannot be read. Such a setting is left as it is. */
function parse(text: string): SavedRun | string {
  try {
    const run = JSON.parse(text) as SavedRun;
    if (run.format > FORMAT)
      return `A run was saved by a later version (${run.version}). Update the add-in to refresh it.`;
    const isWhole =
      run.format === FORMAT &&
      run.answers &&
      run.filled[0].sheet &&
      Object.values(run.sources).every(({ origin }) => origin);
    if (isWhole && ["tariff", "experience", "score"].includes(run.wizard)) return run;
  } catch {
    // Reported below, with any other damage.
  }
  return "A saved run is damaged, and cannot be refreshed. Its values in the sheet are not affected.";
}

export async function loadRuns(workbook: Workbook): Promise<{ runs: SavedRun[]; problems: string[] }> {
  const parsed = Object.entries(await workbook.settings()).flatMap(([key, text]) =>
    key.startsWith(PREFIX) ? [parse(text)] : [],
  );
  return {
    runs: parsed.filter((run) => typeof run !== "string"),
    problems: parsed.filter((run) => typeof run === "string"),
  };
}
