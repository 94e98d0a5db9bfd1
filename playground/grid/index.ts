/** What the playground adds to Univer's grid, besides charts. */
import { DisposableCollection, type IDisposable, type Injector } from "@univerjs/core";
import type { FWorkbook } from "@univerjs/sheets/facade";
import { errorTips } from "./error-tips.js";
import { focusKeys } from "./focus.js";
import { generalNumbers } from "./numbers.js";

export function extendGrid(injector: Injector, book: FWorkbook): IDisposable {
  const parts = new DisposableCollection();
  for (const part of [generalNumbers(), errorTips(injector, book), focusKeys(injector)]) parts.add(part);
  return parts;
}
