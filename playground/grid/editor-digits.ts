/** The formula bar and the cell's editor show a number's 15 digits, as Excel's do. Univer's may cut it to 12, and an edit would keep only those. */
import { CellValueType, toDisposable, type IDisposable, type Injector } from "@univerjs/core";
import { BEFORE_CELL_EDIT, SheetInterceptorService } from "@univerjs/preset-sheets-core";

export function editorDigits(injector: Injector): IDisposable {
  return toDisposable(
    injector.get(SheetInterceptorService).writeCellInterceptor.intercept(BEFORE_CELL_EDIT, {
      // After the number formats, at 0, and before the chain ends, at -1.
      priority: -0.5,
      handler(given, { worksheet, row, col }, next) {
        const cell = next(given);
        const stored = worksheet.getCellRaw(row, col)?.v;
        if (cell?.t !== CellValueType.NUMBER || typeof stored !== "number") return cell;
        const text = String(cell.v);
        const [unit, exact] = text.endsWith("%") ? ["%", 100 * stored] : ["", stored];
        // Anything but the same number rounded, such as a date, stays as Univer wrote it.
        const isRounded = Math.abs(Number(text.replace("%", "")) - exact) <= 1e-11 * Math.abs(exact);
        return isRounded ? { ...cell, v: String(Number(exact.toPrecision(15))).toUpperCase() + unit } : cell;
      },
    }),
  );
}
