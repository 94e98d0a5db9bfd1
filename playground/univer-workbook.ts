/** The workbook, on Univer's grid. It has no tables and no charts, and its settings last as long as the page. */
import {
  CellValueType,
  HorizontalAlign,
  WrapStrategy,
  type ICellData,
  type IRange,
  type IStyleData,
} from "@univerjs/core";
import { ERROR_TYPE_SET, type ErrorType, type FormulaDataModel } from "@univerjs/preset-sheets-core";
import type { FWorkbook, FWorksheet } from "@univerjs/sheets/facade";
import type { Cell } from "../functions/cells/cell.js";
import { fail, shown } from "../src/errors.js";
import { sequence } from "../src/numerics/vectors.js";
import { cellBox, overlap, parseAddress } from "../taskpane/workbook/address.js";
import type { Box, FormulaCell, Style, Survey, Workbook } from "../taskpane/workbook/workbook.js";

const PIXELS_PER_CHARACTER = 7;
/** Room beyond what is written, for results that grow. */
const MARGIN = { rows: 500, columns: 40 };

function toCellData(cell: Cell | FormulaCell): ICellData {
  if (typeof cell === "object") return { f: cell.formula, v: null, si: null, p: null };
  if (cell === "") return { v: null, f: null, si: null, p: null };
  // Forcing the type marks a cell with a warning, so it is kept for text that Univer would take for something else.
  const isPlain = /^[a-z]/i.test(cell as string) && !/^(true|false)$/i.test(cell as string);
  const t =
    typeof cell === "number" ? CellValueType.NUMBER : isPlain ? CellValueType.STRING : CellValueType.FORCE_STRING;
  return { v: cell, t, f: null, si: null, p: null };
}

function toStyleData({ bold, size, colour, fill, align, indent, wrap, numberFormat }: Style): IStyleData {
  return {
    ...(bold && { bl: 1 }),
    ...(size && { fs: size }),
    ...(colour && { cl: { rgb: colour } }),
    ...(fill && { bg: { rgb: fill } }),
    ...(align && { ht: align === "left" ? HorizontalAlign.LEFT : HorizontalAlign.RIGHT }),
    ...(indent && { pd: { l: 2 + indent * PIXELS_PER_CHARACTER } }),
    ...(wrap && { tb: WrapStrategy.WRAP }),
    ...(numberFormat && numberFormat !== "General" && { n: { pattern: numberFormat } }),
  };
}

export function univerWorkbook(book: FWorkbook, formulas: FormulaDataModel): Workbook {
  const settings = new Map<string, string>();
  const sheetOf = (name: string): FWorksheet => book.getSheetByName(name) ?? fail(`There is no sheet ${shown(name)}.`);

  /** Reads cells as they are stored or spilled, without their number formats. */
  function reader(name: string): (row: number, column: number) => unknown {
    const sheet = sheetOf(name);
    const spilled = formulas.getArrayFormulaCellData()[book.getId()]?.[sheet.getSheetId()];
    return (row, column) => {
      const stored = sheet.getSheet().getCellRaw(row, column);
      const { v, t, p } = (stored?.v ?? stored?.p) == null ? (spilled?.[row]?.[column] ?? {}) : (stored ?? {});
      if (t === CellValueType.BOOLEAN) return Boolean(v);
      if (t !== CellValueType.FORCE_STRING && ERROR_TYPE_SET.has(v as ErrorType))
        return { type: "Error", basicValue: v };
      return v ?? p?.body?.dataStream.replace(/\r\n$/, "") ?? "";
    };
  }

  function rangeOf({ sheet: name, row, column, rows, columns }: Box): ReturnType<FWorksheet["getRange"]> {
    const sheet = sheetOf(name);
    if (sheet.getMaxRows() < row + rows) sheet.setRowCount(row + rows + MARGIN.rows);
    if (sheet.getMaxColumns() < column + columns) sheet.setColumnCount(column + columns + MARGIN.columns);
    return sheet.getRange(row, column, rows, columns);
  }

  function survey(box: Box): Survey {
    const sheet = sheetOf(box.sheet);
    const read = reader(box.sheet);
    const boxOf = (top: number, left: number, bottom: number, right: number): Box => ({
      sheet: box.sheet,
      row: top,
      column: left,
      rows: bottom - top + 1,
      columns: right - left + 1,
    });
    const isFilled = (row: number, column: number): boolean =>
      read(row, column) !== "" || Boolean(sheet.getSheet().getCellRaw(row, column)?.f);
    const any = (top: number, left: number, bottom: number, right: number): boolean =>
      top >= 0 &&
      left >= 0 &&
      sequence(top, bottom).some((row) => sequence(left, right).some((column) => isFilled(row, column)));

    let [top, left] = [box.row, box.column];
    let [bottom, right] = [
      Math.min(top + box.rows, sheet.getMaxRows()) - 1,
      Math.min(left + box.columns, sheet.getMaxColumns()) - 1,
    ];
    while (top <= bottom && !any(top, left, top, right)) top++;
    const isUsed = top <= bottom;
    while (isUsed && !any(bottom, left, bottom, right)) bottom--;
    while (isUsed && !any(top, left, bottom, left)) left++;
    while (isUsed && !any(top, right, bottom, right)) right--;
    const used = isUsed ? boxOf(top, left, bottom, right) : undefined;

    [top, left, bottom, right] = [box.row, box.column, box.row, box.column];
    for (let size = 0; size !== (size = bottom - top + right - left + 1);) {
      while (any(bottom + 1, Math.max(0, left - 1), bottom + 1, right + 1)) bottom++;
      while (any(top - 1, Math.max(0, left - 1), top - 1, right + 1)) top--;
      while (any(top, right + 1, bottom, right + 1)) right++;
      while (any(top, left - 1, bottom, left - 1)) left--;
    }

    const spills = Object.values(formulas.getArrayFormulaRange()[book.getId()]?.[sheet.getSheetId()] ?? {}).flatMap(
      (row) => Object.values<IRange>(row),
    );
    const spill = spills
      .map((s) => boxOf(s.startRow, s.startColumn, s.endRow, s.endColumn))
      .find((s) => overlap(s, cellBox(box)) && typeof read(s.row, s.column) !== "object");
    return {
      used,
      region: boxOf(top, left, bottom, right),
      spill,
      isProtected: !sheet.getWorksheetPermission().canEdit(),
    };
  }

  return {
    sheetNames: async () => book.getSheets().map((sheet) => sheet.getSheetName()),
    async selection() {
      const sheet = book.getActiveSheet();
      const range = sheet.getActiveRange() ?? sheet.getRange(0, 0);
      return {
        sheet: sheet.getSheetName(),
        row: range.getRow(),
        column: range.getColumn(),
        rows: range.getHeight(),
        columns: range.getWidth(),
      };
    },
    table: async () => undefined,
    async named(name) {
      const found = book.getDefinedNames().find((item) => item.getName().toLowerCase() === name.toLowerCase());
      return found?.isWorkbookScope() ? parseAddress(found.getFormulaOrRefString(), "") : undefined;
    },
    survey: async (box) => survey(box),
    async read({ sheet, row, column, rows, columns }) {
      const read = reader(sheet);
      return sequence(row, row + rows - 1).map((r) => sequence(column, column + columns - 1).map((c) => read(r, c)));
    },
    addSheet: async (name) => void book.create(name, 2 * MARGIN.rows, 2 * MARGIN.columns),
    clear: async (boxes) => boxes.forEach((box) => rangeOf(box).clear()),
    async write(blocks) {
      for (const { at, cells } of blocks) {
        rangeOf({ ...at, rows: cells.length, columns: cells[0].length }).setValues(
          cells.map((row) => row.map(toCellData)),
        );
      }
    },
    async format(styles) {
      for (const { box, style } of styles) {
        const range = rangeOf(box);
        if (style.width)
          sheetOf(box.sheet).setColumnWidths(box.column, box.columns, style.width * PIXELS_PER_CHARACTER);
        else if (Object.keys(toStyleData(style)).length) range.setValue({ s: toStyleData(style) });
      }
    },
    freeze: async ({ sheet, row }) => void sheetOf(sheet).setFrozenRows(row + 1),
    async show(at) {
      book.setActiveSheet(sheetOf(at.sheet));
      rangeOf(cellBox(at)).activate();
    },
    settings: async () => Object.fromEntries(settings),
    saveSetting: async (key, value) => void (value === undefined ? settings.delete(key) : settings.set(key, value)),
  };
}
