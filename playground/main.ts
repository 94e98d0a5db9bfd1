/** The playground: a spreadsheet in the browser with the BMS functions, and the pane beside it. */
import { LocaleType, LogLevel, Univer, type Plugin, type PluginCtor } from "@univerjs/core";
import { FUniver } from "@univerjs/core/facade";
import { FormulaDataModel, UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import "@univerjs/preset-sheets-core/lib/index.css";
import english from "@univerjs/preset-sheets-core/locales/en-US";
import { showPane } from "../taskpane/app.js";
import { evaluate } from "../taskpane/plan/evaluate.js";
import { carryOut, prepare } from "../taskpane/plan/insert.js";
import { EXAMPLES } from "../taskpane/wizards/examples.js";
import { registerFunctions } from "./functions.js";
import "./playground.css";
import { supportSpillReferences } from "./spills.js";
import { univerWorkbook } from "./univer-workbook.js";

supportSpillReferences();
const univer = new Univer({
  locale: LocaleType.EN_US,
  locales: { [LocaleType.EN_US]: english },
  logLevel: LogLevel.WARN,
});
for (const entry of UniverSheetsCorePreset({ container: "grid" }).plugins) {
  const [plugin, options] = (Array.isArray(entry) ? entry : [entry]) as [PluginCtor<Plugin>, unknown?];
  univer.registerPlugin(plugin, options);
}
const api = FUniver.newAPI(univer);
const book = api.createWorkbook({ name: "Playground" });
const injector = univer.__getInjector();
registerFunctions(injector, (id) => book.getSheetBySheetId(id)?.getSheetName() ?? "");
const workbook = univerWorkbook(book, injector.get(FormulaDataModel));

async function openExamples(): Promise<void> {
  const blank = book.getActiveSheet();
  const insertions = [];
  for (const { plan } of [EXAMPLES.swiss, EXAMPLES.sample])
    insertions.push(await prepare(workbook, await evaluate(plan())));
  for (const insertion of insertions) await carryOut(workbook, insertion, "Example", {});
  book.deleteSheet(blank);
  await workbook.show(insertions[0].layout.focus);
}

// For the browser's console and for tests.
Object.assign(window, { playground: { api, workbook } });
void openExamples().finally(() => showPane(document.getElementById("pane") as HTMLElement, workbook));
