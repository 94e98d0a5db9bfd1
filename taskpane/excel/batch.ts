/** One batch of Office.js calls, with Excel's refusals turned into messages that say what to do. */
import { BmsError } from "../../src/errors.js";
import { TooLarge, type Box } from "../workbook/workbook.js";

const ADVICE: Record<string, string> = {
  InvalidOperationInCellEditMode: "A cell is being edited. Press Enter or Esc in the sheet, then try again.",
  AccessDenied: "The sheet or the workbook is protected, or is read-only. Unprotect it, then try again.",
  InvalidSelection: "Select one block of cells, and not several or a chart.",
  ItemNotFound: "A sheet that this needs is gone, or has another name.",
};

export async function batch<T>(work: (context: Excel.RequestContext) => Promise<T> | T): Promise<T> {
  try {
    return await Excel.run(async (context) => {
      const result = await work(context);
      await context.sync();
      return result;
    });
  } catch (error) {
    const { code, message } = error as Partial<OfficeExtension.Error>;
    if (code === undefined) throw error;
    if (/PayloadSizeLimitExceeded|RangeExceedsLimit/.test(code)) throw new TooLarge();
    throw new BmsError(ADVICE[code] ?? `Excel refused the request: ${message}`);
  }
}

export function rangeOf(context: Excel.RequestContext, { sheet, row, column, rows, columns }: Box): Excel.Range {
  return context.workbook.worksheets.getItem(sheet).getRangeByIndexes(row, column, rows, columns);
}
