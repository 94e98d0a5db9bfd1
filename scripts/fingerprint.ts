/** A digest of the names and contents of files, and of all that is in folders. Dates do not count, as git changes them. */
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const filesIn = (path: string): string[] =>
  statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesIn(join(path, name))) : [path];

export function fingerprint(paths: string[]): string {
  const hash = createHash("sha256");
  for (const file of paths.filter(existsSync).flatMap(filesIn).sort())
    hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}
