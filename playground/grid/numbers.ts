/**
 * Paints unformatted numbers as Excel does. Univer never rounds one: if all its digits do not fit, it turns scientific.
 * Only the painted text changes, and not what the cell holds or the formula bar shows.
 */
import { BooleanNumber, CellValueType, isDefaultFormat, type IStyleData } from "@univerjs/core";
import { FontCache, SpreadsheetSkeleton, type IFontCacheItem } from "@univerjs/preset-sheets-core";
import { generalText } from "./general-format.js";

const PADDING = 2;

/** These methods are private, so the version of Univer is pinned, and a browser test covers them. */
interface Painter {
  _applyNumberDisplay(
    this: SpreadsheetSkeleton,
    row: number,
    column: number,
    item: IFontCacheItem,
    style: IStyleData,
  ): void;
  _calculateOverflowCell(row: number, column: number, item: IFontCacheItem, hasMerges?: boolean): boolean;
}

/** Call it once: it changes every grid in the page. */
export function supportGeneralFormat(): void {
  const painter = SpreadsheetSkeleton.prototype as unknown as Painter;
  const { _applyNumberDisplay: original, _calculateOverflowCell: overflow } = painter;
  // Univer takes a spilled number for text, and rubs out the gridline beside it.
  painter._calculateOverflowCell = function (row, column, item, hasMerges) {
    return item.cellData?.t === CellValueType.NUMBER || overflow.call(this, row, column, item, hasMerges);
  };
  painter._applyNumberDisplay = function (row, column, item, style) {
    const { v, t } = item.cellData ?? {};
    // A very large or small number arrives as text, with a number's type.
    const value = (t ? t === CellValueType.NUMBER : typeof v === "number") ? Number(v ?? NaN) : NaN;
    const isGeneral = Number.isFinite(value) && isDefaultFormat(style.n?.pattern);
    if (!isGeneral || item.documentSkeleton) return original.call(this, row, column, item, style);
    const cell = this.getCellWithCoordByIndex(row, column, false);
    const { startX, endX } = cell.isMergedMainCell ? cell.mergeInfo : cell;
    const room = endX - startX - (style.pd?.l ?? PADDING) - (style.pd?.r ?? PADDING);
    const widthOf = (text: string): number => FontCache.getMeasureText(text, item.fontString).width;
    const shrinks = style.stf === BooleanNumber.TRUE;
    item.displayText =
      generalText(value, (text) => shrinks || widthOf(text) <= room) ??
      "#".repeat(Math.max(1, Math.floor(room / widthOf("#"))));
  };
}
