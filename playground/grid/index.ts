/** What the playground adds to Univer's grid, besides charts. */
import { DisposableCollection, type IDisposable, type Injector } from "@univerjs/core";
import type { FWorkbook } from "@univerjs/sheets/facade";
import { editorDigits } from "./editor-digits.js";
import { errorTips } from "./error-tips.js";
import { focusKeys } from "./focus.js";
import { supportGeneralFormat } from "./numbers.js";
import { freshSuggestions } from "./suggestions.js";

supportGeneralFormat();

export function extendGrid(injector: Injector, book: FWorkbook): IDisposable {
  const parts = new DisposableCollection();
  for (const part of [
    editorDigits(injector),
    errorTips(injector, book),
    focusKeys(injector, book),
    freshSuggestions(injector),
  ])
    parts.add(part);
  return parts;
}
