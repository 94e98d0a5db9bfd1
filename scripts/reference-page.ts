/** Writes docs/functions.md. A test fails when that page is out of date. */
import { writeFileSync } from "node:fs";
import { referencePage } from "./generate/reference.js";

writeFileSync("docs/functions.md", referencePage());
