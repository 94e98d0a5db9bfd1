/** npm run bench [-- formulas french job search simulated scaling limits]. It exits with 1 if a target is missed. */
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { benchFormulas } from "./formulas.js";
import { benchLimits } from "./limits.js";
import { benchFrench, benchJob, benchScaling, benchSearch, benchSimulated } from "./portfolios.js";

const folder = mkdtempSync(join(tmpdir(), "bonus-malus-"));
const french = process.env.FRENCH_PANEL ?? "../shared/data/french-panel.csv.gz";
const parts: Record<string, () => void> = {
  formulas: benchFormulas,
  french: () => benchFrench(folder, french),
  job: () => benchJob(folder, french),
  search: () => benchSearch(folder, french),
  simulated: () => benchSimulated(folder),
  scaling: () => benchScaling(folder),
  limits: benchLimits,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
try {
  const unknown = chosen.find((name) => !Object.hasOwn(parts, name));
  if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from ${Object.keys(parts).join(", ")}.`);
  console.log(`Node ${process.versions.node} on ${cpus().length} x ${cpus()[0].model}`);
  for (const name of chosen) parts[name]();
} finally {
  rmSync(folder, { recursive: true });
}
