/** A print setup under which a report can be handed round. */
import type { Worksheet } from "wasm-xlsxwriter";
import type { PlainSheet } from "./plain-book.js";

export function setUpPrinting(target: Worksheet, sheet: PlainSheet): void {
  target.setLandscape().setPaperSize(9).setMargins(0.4, 0.4, 0.5, 0.6, 0.3, 0.3).setFooter("&L&A&RPage &P of &N");
  target.setPrintFitToPages(1, 0);
  if (sheet.frozen.rows) target.setRepeatRows(sheet.frozen.rows - 1, sheet.frozen.rows - 1);
}
