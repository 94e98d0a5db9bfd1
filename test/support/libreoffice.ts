/** LibreOffice Calc, as a reader and a writer of files that owes nothing to this project. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { Parser } from "saxen";

const MISSING =
  "LibreOffice was not found. Install it (on Debian: sudo apt-get install libreoffice-calc), or set SOFFICE_PATH.";

export function findLibreOffice(env = process.env): string | undefined {
  return [
    env.SOFFICE_PATH,
    ...(env.PATH ?? "").split(delimiter).map((folder) => join(folder, "soffice")),
    "/Applications/LibreOffice.app/Contents/MacOS/soffice",
    env.PROGRAMFILES && join(env.PROGRAMFILES, "LibreOffice/program/soffice.exe"),
  ].find((path) => path && existsSync(path));
}

/** Call it with the `this` of a test or a hook. Without LibreOffice that is skipped, except in CI, where it fails. */
export function needLibreOffice(context: Mocha.Context): void {
  if (findLibreOffice()) return;
  if (process.env.CI) throw new Error(MISSING);
  console.log(`\nSkipped "${context.test?.title}". ${MISSING}`);
  context.skip();
}

/** @param from, to The extensions of the two formats. */
export function convertInLibreOffice(bytes: Uint8Array | string, from: string, to: string): Buffer {
  const folder = mkdtempSync(join(tmpdir(), "bms-calc-"));
  try {
    const [source, result] = [join(folder, `book.${from}`), join(folder, "out", `book.${to}`)];
    writeFileSync(source, bytes);
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
    const args = [profile, "--headless", "--convert-to", to, "--outdir", dirname(result), source];
    const said = execFileSync(findLibreOffice(), args, { stdio: "pipe", timeout: 180_000 });
    if (!existsSync(result)) throw new Error(`LibreOffice could not convert the file. ${said}`);
    return readFileSync(result);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function valueOf(cell, text: string) {
  const type = cell["office:value-type"];
  if (cell["calcext:value-type"] === "error") return { error: text };
  if (type === "string") return text;
  // It holds a boolean as a formula.
  if (/^of:=(TRUE|FALSE)\(\)$/.test(cell["table:formula"])) return cell["table:formula"].includes("TRUE");
  if (type === "date")
    return Date.parse(cell["office:date-value"].replace(/T.*/, "$&Z")) / 86_400_000 + 25_569; // prettier-ignore
  if (type === "time") {
    const [hours, minutes, seconds] = cell["office:time-value"].match(/[\d.]+/g).map(Number);
    return (hours + minutes / 60 + seconds / 3600) / 24;
  }
  return type && Number(cell["office:value"]);
}

/**
 * Each sheet's values by row and column from A1, unformatted, to LibreOffice's 15 digits. A date is its serial number, an
 * error is `{ error }`, and an empty cell is undefined. A row ends at its last value, and a sheet at its last such row.
 */
export function valuesInLibreOffice(bytes: Uint8Array): Map<string, unknown[][]> {
  const sheets = new Map<string, unknown[][]>();
  let [rows, cells, lines]: [unknown[][], unknown[], string[]] = [[], [], []];
  let [row, column, repeats, inFrames, inLine, cell] = [0, 0, 1, 0, false, {}];
  const add = (text: string) => !inFrames && inLine && (lines[lines.length - 1] += text);
  const isCell = (name: string) => /^table:(covered-)?table-cell$/.test(name);
  const parser: any = new Parser(); // eslint-disable-line @typescript-eslint/no-explicit-any
  parser.on("openTag", (name, attributes, decode) => {
    // A chart holds a table of its own.
    if (name === "draw:frame") inFrames++;
    if (inFrames) return;
    if (name === "table:table") sheets.set(decode(attributes()["table:name"]), ([rows, row] = [[], 0])[0]);
    if (name === "table:table-row")
      [cells, column, repeats] = [[], 0, +(attributes()["table:number-rows-repeated"] ?? 1)];
    if (isCell(name)) [cell, lines] = [attributes(), []];
    if (name === "text:p") [lines, inLine] = [[...lines, ""], true];
    if (name === "text:s") add(" ".repeat(attributes()["text:c"] ?? 1));
    if (name === "text:tab") add("\t");
  });
  parser.on("text", (text, decode) => add(decode(text)));
  parser.on("closeTag", (name) => {
    if (name === "draw:frame") inFrames--;
    if (inFrames) return;
    if (name === "text:p") inLine = false;
    if (isCell(name)) {
      const [value, count] = [valueOf(cell, lines.join("\n")), +(cell["table:number-columns-repeated"] ?? 1)];
      if (value !== undefined) for (let i = 0; i < count; i++) cells[column + i] = value;
      column += count;
    }
    if (name !== "table:table-row") return;
    if (cells.length) while (rows.length < row + repeats) rows.push(rows.length < row ? [] : Array.from(cells));
    row += repeats;
  });
  parser.parse(convertInLibreOffice(bytes, "xlsx", "fods").toString());
  return sheets;
}
