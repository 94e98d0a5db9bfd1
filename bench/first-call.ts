/** Times one call in a process of its own, from rows in memory to the result. JSON comes in and goes out. */
import { readFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { readCsv } from "../functions/cells/data/csv.js";
import { guidedJob } from "./guided-job.js";
import { BMS } from "./library.js";
import type { Table } from "../functions/index.js";

export interface Job {
  /** The data, which is the first argument, for a function that takes any. */
  file?: string;
  name: string;
  args: (string | number | Table)[];
  /** Whether the data comes as the pane holds it, and not as rows. */
  asColumns?: boolean;
}

export interface Measurement {
  milliseconds: number;
  /** The processor time of all threads, which other work on the machine disturbs less. */
  cpuMilliseconds: number;
  /** The peak memory of the process during the call, less what it held before. */
  megabytes: number;
  result: Table;
}

/** Line by line, so that reading the file leaves no peak of its own in the memory figure. */
function readRows(file: string): Table {
  const bytes = readFileSync(file);
  const rows: Table = [];
  for (let from = 0, to = 0; from < bytes.length; from = to + 1) {
    to = bytes.indexOf("\n", from);
    const cells = bytes.toString("latin1", from, to).split(",");
    rows.push(cells.map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell))));
  }
  return rows;
}

const { file, name, args, asColumns } = JSON.parse(readFileSync(0, "utf8")) as Job;
const data = file ? [asColumns ? readCsv(readFileSync(file)) : readRows(file)] : [];
const call = ({ ...BMS, guidedJob } as Record<string, unknown>)[name] as (...inputs: unknown[]) => Table;
globalThis.gc?.();
// That collection goes on sweeping in the background, and is no part of the call.
await pause(500);
const before = process.memoryUsage.rss();
const [start, cpuStart] = [performance.now(), process.cpuUsage()];
const result = call(...data, ...args);
const milliseconds = performance.now() - start;
const { user, system } = process.cpuUsage(cpuStart);
const cpuMilliseconds = (user + system) / 1000;
const megabytes = (1024 * process.resourceUsage().maxRSS - before) / 1e6;
console.log(JSON.stringify({ milliseconds, cpuMilliseconds, megabytes, result } satisfies Measurement));
