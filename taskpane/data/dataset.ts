/** What the pane has read from the workbook or from disk. */
import type { Table } from "../../functions/cells/cell.js";
import { ColumnBuilder, type ColumnStore } from "../../functions/cells/data/column-store.js";
import type { CsvFile } from "../../functions/cells/data/csv.js";
import { mayHoldDates } from "../../functions/cells/data/date-system.js";
import type { DataSummary } from "../../functions/cells/data/describe.js";
import type { Encoding } from "../../functions/cells/data/encodings.js";
import type { Gaps } from "../../functions/cells/data/gaps.js";
import { fail } from "../../src/errors.js";
import { ensureWithin } from "../../src/limits.js";
import { compute } from "../engine/compute.js";
import { inWorker, type Control } from "../engine/pool.js";
import { inChunks } from "../workbook/chunks.js";
import { describeRange, type UserRange } from "../workbook/ranges.js";
import type { Workbook } from "../workbook/workbook.js";

/** A small range with its cells: a table of counts, a model or a scale. */
export interface Picked {
  range: UserRange;
  cells: unknown[][];
}

/** Saved runs keep this shape. A file has an encoding here only if the user chose it. */
export type Origin = { range: UserRange } | { file: string; encoding?: Encoding } | { sample: true };

/** Portfolio data, of any size. */
export interface Dataset {
  origin: Origin;
  store: ColumnStore;
  summary: DataSummary;
  /** The rows with no value, by the name of the column. */
  gaps: Map<string, Gaps>;
  /** How a file was written. */
  dialect?: Omit<CsvFile, "store">;
  /** Kept to be read again in another encoding. */
  file?: File;
}

/** The arguments of SIMULATE that give the sample portfolio. */
export const SAMPLE = { Policies: 1500, Years: 5, Seed: 1 };

export function describeOrigin(origin: Origin): string {
  if ("sample" in origin) return `Sample portfolio, BMS.SIMULATE(${Object.values(SAMPLE).join(", ")})`;
  return "file" in origin ? origin.file : describeRange(origin.range);
}

function readRows(
  workbook: Workbook,
  range: UserRange,
  control: Control,
  take: (row: number, cells: unknown[]) => void,
): Promise<void> {
  return inChunks(range, `Reading ${describeRange(range)}`, control, async (from, rows) => {
    const chunk = await workbook.read({
      sheet: range.sheet,
      row: range.row + from,
      column: range.column,
      rows,
      columns: range.columns,
    });
    chunk.forEach((cells, i) => take(from + i, cells));
  });
}

export async function readPicked(workbook: Workbook, range: UserRange, control: Control): Promise<Picked> {
  ensureWithin("resultCells", range.rows * range.columns, describeRange(range));
  const cells: unknown[][] = [];
  await readRows(workbook, range, control, (_, row) => cells.push(row));
  return { range, cells };
}

export async function readRangeData(workbook: Workbook, range: UserRange, control: Control): Promise<Dataset> {
  ensureWithin("dataCells", range.rows * range.columns, describeRange(range));
  const builders = Array.from({ length: range.columns }, () => new ColumnBuilder(range.rows));
  await readRows(workbook, range, control, (row, cells) =>
    builders.forEach((builder, column) => builder.set(row, cells[column])),
  );
  const columns = builders.map((builder) => builder.finish(range.rows));
  const store: ColumnStore = { kind: "columns", height: range.rows, columns, firstRow: range.row + 1 };
  if (columns.some(mayHoldDates) && (await workbook.counts1904?.())) store.is1904 = true;
  return { origin: { range }, store, ...(await inWorker("survey", [store], control)) };
}

export async function readSampleData(control: Control): Promise<Dataset> {
  const rows = (await compute("SIMULATE", Object.values(SAMPLE), control)) as Table;
  const columns = rows[0].map((_, column) => {
    const builder = new ColumnBuilder(rows.length);
    rows.forEach((cells, row) => builder.set(row, cells[column]));
    return builder.finish(rows.length);
  });
  const store: ColumnStore = { kind: "columns", height: rows.length, columns, firstRow: 1 };
  return { origin: { sample: true }, store, ...(await inWorker("survey", [store], control)) };
}

export async function readFileData(file: File, control: Control, encoding?: Encoding): Promise<Dataset> {
  ensureWithin("fileMegabytes", file.size / 1e6, file.name);
  const bytes = await file.arrayBuffer().catch(() => fail(`${file.name} has changed or moved. Open it again.`));
  const { store, ...dialect } = await inWorker("readCsvFile", [new Uint8Array(bytes), { encoding }], control);
  return {
    origin: { file: file.name, ...(encoding && { encoding }) },
    file,
    store,
    dialect,
    ...(await inWorker("survey", [store], control)),
  };
}
