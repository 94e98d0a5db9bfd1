/** Fits on whole portfolios, each a first call in a new process, beside R where it is installed. */
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { Table } from "../functions/index.js";
import { seededUniform } from "../src/numerics/random.js";
import { sequence } from "../src/numerics/vectors.js";
import type { Job, Measurement } from "./first-call.js";
import { BMS, taylorClasses } from "./library.js";
import { duration, line, median, section } from "./report.js";

interface Portfolio {
  title: string;
  rows: Table;
  response: string;
  terms: string;
  exposure: string;
  /** The rest of the formula of a panel model. */
  panel?: string;
  /** How many times faster than R the two GLMs must be. */
  speedUp?: number;
}

interface RFit {
  milliseconds: number;
  cpuMilliseconds: number;
  logLikelihood: number;
  firstMeans: number[];
}

const hasR = spawnSync("Rscript", ["-e", "library(MASS)"]).status === 0;
const valueOf = (fit: Table, label: string): number => Number(fit.find((row) => row[0] === label)?.[1]);

function saved(folder: string, rows: Table): string {
  const file = join(folder, "portfolio.csv");
  writeFileSync(file, rows.map((row) => `${row.join(",")}\n`).join(""));
  return file;
}

type Tariff = Pick<Portfolio, "response" | "terms" | "exposure">;

function fitInR(file: string, { response, terms, exposure }: Tariff, family: "poisson" | "nb2"): RFit | undefined {
  const command = ["bench/glm.R", file, `${response} ~ ${terms} + offset(log(${exposure}))`, family];
  return hasR ? (JSON.parse(execFileSync("Rscript", command, { encoding: "utf8" })) as RFit) : undefined;
}

/** The median of five processes. */
function firstCall(job: Job): Measurement {
  const command = ["--import=tsx", "--expose-gc", "bench/first-call.ts"];
  const runs = sequence(1, 5).map(
    () =>
      JSON.parse(
        execFileSync(process.execPath, command, { encoding: "utf8", input: JSON.stringify(job) }),
      ) as Measurement,
  );
  const middle = (key: Exclude<keyof Measurement, "result">): number => median(runs.map((run) => run[key]));
  return {
    result: runs[0].result,
    milliseconds: middle("milliseconds"),
    cpuMilliseconds: middle("cpuMilliseconds"),
    megabytes: middle("megabytes"),
  };
}

function compare(
  name: string,
  ours: Measurement,
  r: RFit | undefined,
  speedUp: number | undefined,
  remark: string,
): void {
  const ratio = r && r.milliseconds / ours.milliseconds;
  const cells = [name, duration(ours.milliseconds), r ? duration(r.milliseconds) : "", ratio?.toFixed(1) ?? ""];
  line([...cells, speedUp?.toString() ?? "", remark], ratio && speedUp ? ratio >= speedUp : undefined);
}

function benchPortfolio(folder: string, { title, rows, response, terms, exposure, panel, speedUp }: Portfolio): void {
  section(
    `${title}: ${(rows.length - 1).toLocaleString("en-US")} rows`,
    "Call",
    "Ours",
    "R",
    "Times faster",
    "Target",
    "Result",
  );
  const file = saved(folder, rows);
  const formula = `${response} ~ ${terms} + exposure(${exposure})`;
  const [glm, glmNb] = (["poisson", "nb2"] as const).map((family) => {
    const r = fitInR(file, { response, terms, exposure }, family);
    const ours = firstCall({ file, name: "GLM", args: [formula, family] });
    const means = BMS.PREDICT(ours.result, rows.slice(0, 1001)).flat() as number[];
    const gap = r ? Math.abs(r.logLikelihood - valueOf(ours.result, "Log-likelihood")) : 0;
    const drift = r ? Math.max(...means.map((mean, i) => Math.abs(mean / r.firstMeans[i] - 1))) : 0;
    if (!(gap < 0.002 && drift < 1e-4)) throw new Error(`${title}, ${family}: R differs by ${gap} and ${drift}.`);
    const remark = r
      ? `log-likelihood within ${gap.toExponential(0)} of R, means within ${drift.toExponential(0)}`
      : "";
    compare(`GLM ${family}, beside \`${family === "nb2" ? "glm.nb" : "glm"}\``, ours, r, speedUp, remark);
    return r;
  });
  if (!panel) return;
  for (const model of ["mvnb", "nbbeta", "hf-mvnb", "hf-nbbeta"]) {
    const ours = firstCall({ file, name: "PANEL_FIT", args: [`${formula} + ${panel}`, model] });
    compare(
      `PANEL_FIT ${model}, beside \`glm\``,
      ours,
      glm,
      1,
      `log-likelihood ${valueOf(ours.result, "Log-likelihood").toFixed(2)}`,
    );
  }
  for (const [family, most] of Object.entries({ poisson: 22, nb1: 16, nb2: 15 })) {
    const ours = firstCall({ file, name: "SCORE_SEARCH", args: [`${formula} + ${panel}`, most, family] });
    const [, levels, jump, entry] = ours.result[1];
    const name = `SCORE_SEARCH ${family} to ${most} levels, beside \`${family === "poisson" ? "glm" : "glm.nb"}\``;
    compare(name, ours, family === "poisson" ? glm : glmNb, 1, `best: -1/+${jump}, ${levels} levels, entry ${entry}`);
  }
}

/** The rows with more columns of uniform numbers, so that hardly any two share a rating cell. */
function withNoise(rows: Table, ...names: string[]): Table {
  const uniform = seededUniform(1);
  return rows.map((row, i) => [...row, ...names.map((name) => (i ? Number(uniform().toFixed(8)) : name))]);
}

const FRENCH = { response: "NbClaim", terms: "Usage + VehType + VehPower", exposure: "Expo" };
const FRENCH_PANEL = "policy(IDpol) + period(Year)";

function frenchRows(path: string): Table | undefined {
  if (!existsSync(path))
    return void console.log(`\nThe French panel was skipped: there is no ${path}. See docs/performance.md.`);
  const lines = gunzipSync(readFileSync(path)).toString().trimEnd().split("\n");
  return lines.map((text) => text.split(",").map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell))));
}

function processorTimes(ours: Measurement, r?: RFit): string {
  return `processor time ${duration(ours.cpuMilliseconds)}${r ? `, R's ${duration(r.cpuMilliseconds)}` : ""}`;
}

export function benchJob(folder: string, path: string): void {
  const rows = frenchRows(path);
  if (!rows) return;
  section("The guided job on the French panel", "Call", "Ours", "R", "Times faster", "Target", "Result");
  const file = saved(folder, rows);
  const r = fitInR(file, FRENCH, "poisson");
  const formula = `${FRENCH.response} ~ ${FRENCH.terms} + exposure(${FRENCH.exposure}) + ${FRENCH_PANEL}`;
  for (const asColumns of [true, false]) {
    const ours = firstCall({ file, name: "guidedJob", args: [formula], asColumns });
    const name = `Every call, on ${asColumns ? "the pane's columns" : "rows"}, beside one \`glm\``;
    compare(name, ours, r, 1, `explains ${valueOf(ours.result, "Explained").toFixed(4)}; ${processorTimes(ours, r)}`);
  }
}

export function benchSearch(folder: string, path: string): void {
  const rows = frenchRows(path);
  const r = rows && fitInR(saved(folder, rows), FRENCH, "poisson");
  const title = "Scales under Taylor's ten classes, beside one `glm` of the French panel";
  section(title, "Call", "Ours", "R", "Times faster", "Target", "Result");
  const [classes, book] = [taylorClasses(), BMS.OPEN_BOOK(0.1)];
  const run = (label: string, job: Job, speedUp: number, answer: (result: Table) => string): void => {
    const ours = firstCall(job);
    compare(label, ours, r, speedUp, `${answer(ours.result)}; ${processorTimes(ours, r)}`);
  };
  const explained = (share: unknown): string => `explains ${Number(share).toFixed(4)}`;
  run(
    "SCALE_METRICS of the French scale, closed book",
    { name: "SCALE_METRICS", args: [BMS.PRESET("france"), classes] },
    4,
    (metrics) => `mean premium ${valueOf(metrics, "Mean premium").toFixed(2)}`,
  );
  run(
    "SCALE_SEARCH to 22 levels, 10% lapses",
    { name: "SCALE_SEARCH", args: [classes, 22, "taylor", book] },
    1,
    ([, [, levels, down, up, entry, share]]) =>
      `-${down}/+${up}, ${levels} levels, entry ${entry}, ${explained(share)}`,
  );
  run("BEST_SCALE on 20 levels, 10% lapses", { name: "BEST_SCALE", args: [classes, 20, "taylor", book] }, 1, (scale) =>
    explained(valueOf(BMS.ACCURACY(scale, classes, "taylor", book), "Explained")),
  );
}

export function benchFrench(folder: string, path: string): void {
  const rows = frenchRows(path);
  if (!rows) return;
  const french = { rows, ...FRENCH };
  benchPortfolio(folder, { ...french, title: "French panel", panel: FRENCH_PANEL, speedUp: 30 });
  const title = "French panel with a continuous covariate";
  benchPortfolio(folder, { ...french, title, rows: withNoise(rows, "x"), terms: `${french.terms} + x`, speedUp: 5 });
}

export function benchSimulated(folder: string): void {
  const rows = BMS.SIMULATE(140_714, 5, 1, "policies", "score");
  const history = sequence(1, 10).map((back) => `n${back}`);
  benchPortfolio(folder, {
    title: "Simulated like Boucher and Pigeon's",
    rows,
    response: "claims",
    terms: rows[0].slice(2, 10).join(" + "),
    exposure: "exposure",
    panel: `policy(policy) + period(year) + history(${history.join(", ")}) + experience(experience)`,
  });
}

export function benchScaling(folder: string): void {
  section(
    "Scaling, on ten columns of which three are continuous",
    "Call",
    "100,000 rows",
    "1,000,000 rows",
    "Ratio (12)",
    "Memory (500 MB)",
  );
  const rows = withNoise(BMS.SIMULATE(200_000, 5), "x", "y", "z");
  const formula = "claims ~ zone + age + power + x + y + z + exposure(exposure) + policy(policy) + period(year)";
  for (const family of ["poisson", "nb2"]) {
    const [small, large] = [1e5, 1e6].map((count) =>
      firstCall({ file: saved(folder, rows.slice(0, count + 1)), name: "GLM", args: [formula, family] }),
    );
    const ratio = large.milliseconds / small.milliseconds;
    const cells = [
      duration(small.milliseconds),
      duration(large.milliseconds),
      ratio.toFixed(1),
      `${Math.round(large.megabytes)} MB`,
    ];
    line([`GLM ${family}`, ...cells], ratio <= 12 && large.megabytes < 500);
  }
}
