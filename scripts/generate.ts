/** Writes generated/ from the JSDoc of the face files. */
import { mkdirSync, writeFileSync } from "node:fs";
import { catalogueModule, excelModule, libraryModule } from "./generate/modules.js";
import { readFaces } from "./generate/read-faces.js";

const faces = readFaces();
mkdirSync("generated", { recursive: true });
writeFileSync("generated/catalogue.ts", catalogueModule(faces));
writeFileSync("generated/library.ts", libraryModule(faces));
writeFileSync("generated/excel.ts", excelModule(faces));
