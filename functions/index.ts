/** The library: the very functions that the workbook calls. */
export { BMS } from "../generated/library.js";
export { BmsError } from "../src/errors.js";
export type { Cell, Grid, Input, Result, Table, Value } from "./cells/cell.js";
export type { ColumnStore } from "./cells/data/column-store.js";
export { readCsv, type CsvOptions } from "./cells/data/csv.js";
export type { Encoding } from "./cells/data/encodings.js";
