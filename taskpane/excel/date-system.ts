import { serialOf } from "../../src/book/calendar.js";
import { batch } from "./batch.js";

/** ExcelApi 1.12 has no property for the date system, but DATE answers in the workbook's own. */
export function counts1904(): Promise<boolean> {
  return batch(async (context) => {
    const date = context.workbook.functions.date(2000, 1, 1).load("value");
    await context.sync();
    return date.value === serialOf(2000, 1, 1) - serialOf(1904, 1, 1);
  });
}
