/** From a CSV file to a Poisson GLM, beside the fastest way that we know in R (fread.R). */
import { appendFileSync, statSync } from "node:fs";
import type { Table } from "../functions/index.js";
import { sequence } from "../src/numerics/vectors.js";
import { csvOf, driftOf, formulaOf, frenchPanel, headingOf, type Portfolio } from "./data.js";
import type { Measurement } from "./first-call.js";
import { hasInR, medianRun, runOurs, runR } from "./processes.js";
import { duration, line, section } from "./report.js";

type Figures = Omit<Measurement, "result">;
type PeerRun = Figures & { threads: number; firstMeans: number[] };

/** We may take this many times as long as the peer. */
const TARGET = 2.5;

const withFit = <T extends Figures>(run: T): T & { fitMilliseconds: number } => ({
  ...run,
  fitMilliseconds: run.milliseconds - run.readMilliseconds,
});

function compare(portfolio: Portfolio, rounds: number, target?: number): void {
  const { file, response, exposure, terms } = portfolio;
  const hasPeer = hasInR("data.table");
  const runs = sequence(1, rounds).map(() => ({
    ours: withFit(runOurs({ file, name: "GLM", args: [formulaOf(portfolio), "poisson"], from: "file" })),
    peer: hasPeer ? [withFit(runR<PeerRun>("fread.R", file, response, exposure, ...terms))] : [],
  }));
  const ours = medianRun(runs.map((run) => run.ours));
  const peer = hasPeer ? medianRun(runs.flatMap((run) => run.peer)) : undefined;

  const size = Math.round(statSync(file).size / 1e6);
  section(
    `${headingOf(portfolio)}, from a file of ${size} MB`,
    "Figure",
    "Ours",
    "data.table and `glm`",
    "Ratio",
    "Target",
  );
  const show = (name: string, key: keyof Figures | "fitMilliseconds", most?: number): void => {
    const format = key === "megabytes" ? (megabytes: number): string => `${Math.round(megabytes)} MB` : duration;
    const ratio = peer && ours[key] / peer[key];
    const cells = [name, format(ours[key]), peer ? format(peer[key]) : "", ratio?.toFixed(2) ?? ""];
    line([...cells, most?.toString() ?? ""], ratio && most ? ratio <= most : undefined);
  };
  show("From the file to a Poisson GLM", "milliseconds", target);
  show("Reading the file", "readMilliseconds");
  show("The fit, from columns in memory", "fitMilliseconds");
  show("Processor time of all threads", "cpuMilliseconds");
  show("Peak memory", "megabytes");
  if (!peer) return;
  const drift = driftOf(ours.result, portfolio, peer.firstMeans);
  if (!(drift < 1e-4)) throw new Error(`${portfolio.title}: the means of data.table and glm differ by ${drift}.`);
  console.log(
    `\nThe fitted means agree within ${drift.toExponential(0)}. Threads used by data.table: ${peer.threads}.`,
  );
}

/** Ten copies of the rows, each with policy ids of its own. */
function tenTimes(folder: string, [header, ...rows]: Table): Portfolio {
  const id = header.indexOf("IDpol");
  const copy = (digit: number): Table => rows.map((row) => row.map((cell, j) => (j === id ? `${cell}${digit}` : cell)));
  const first = frenchPanel(folder, [header, ...copy(0)], "ten-times");
  for (const digit of sequence(1, 9)) appendFileSync(first.file, csvOf(copy(digit)));
  return { ...first, title: "Ten times the French panel", rows: 10 * rows.length };
}

export function benchFile(folder: string, rows: Table): void {
  compare(frenchPanel(folder, rows), 11, TARGET);
  compare(tenTimes(folder, rows), 7);
}
