/** Lengths on a sheet in Excel's default font, in pixels. */
import type { PlainSheet } from "./plain-book.js";

export const ROW_PIXELS = 20;
export const DIGIT_PIXELS = 7;
/** What a column has beyond its characters. */
export const PADDING_PIXELS = 5;
const DEFAULT_WIDTH = 8.43;

export function pixelsAcross({ widths }: PlainSheet, from: number, count: number): number {
  let pixels = 0;
  for (let column = from; column < from + count; column++)
    pixels += Math.round(DIGIT_PIXELS * (widths[column] ?? DEFAULT_WIDTH)) + PADDING_PIXELS;
  return pixels;
}
