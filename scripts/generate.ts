/** Writes generated/ from the JSDoc of the face files, and gives the manifest the package's version. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { helpPage } from "./generate/help-page.js";
import { withVersion } from "./generate/manifest.js";
import { catalogueModule, excelModule, libraryModule } from "./generate/modules.js";
import { readFaces } from "./generate/read-faces.js";

const faces = readFaces();
mkdirSync("generated", { recursive: true });
writeFileSync("generated/catalogue.ts", catalogueModule(faces));
writeFileSync("generated/library.ts", libraryModule(faces));
// The page runs only these itself, so the mathematics of the others stays out of its start-up code.
writeFileSync("generated/quick.ts", libraryModule(faces.filter(({ cancelable }) => !cancelable)));
writeFileSync("generated/excel.ts", excelModule(faces));
writeFileSync("generated/functions.html", helpPage(faces));

const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };
writeFileSync("manifest.xml", withVersion(readFileSync("manifest.xml", "utf8"), version));
