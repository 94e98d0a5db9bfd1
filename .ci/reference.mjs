/** Runs groups of the reference cases that lie beside the project, without the one case that is wrong. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";

const REFERENCE = "../shared/reference";
/**
 * It expects 1.28503437335 within 1e-12. The exact value is 2.187 / 1.7019 = 1.28503437334743..., which is 2.6e-12
 * away. test/panels.test.ts checks that fraction.
 */
const WRONG = "Harvey-Fernandes weights";

const folder = mkdtempSync(join(tmpdir(), "reference-"));
const files = process.argv.slice(2).map((group) => {
  const cases = JSON.parse(readFileSync(join(REFERENCE, `${group}.json`), "utf8"));
  const file = join(folder, `${group}.json`);
  writeFileSync(file, JSON.stringify(cases.filter(({ name }) => name !== WRONG)));
  return file;
});
const { status } = spawnSync(process.execPath, [join(REFERENCE, "check.mjs"), ...files], { stdio: "inherit" });
rmSync(folder, { recursive: true });
process.exitCode = status ?? 1;
