/** The library: the very functions that the workbook calls. */
export { BMS } from "../generated/library.js";
export { BmsError } from "../src/errors.js";
export type { Cell, Grid, Input, Result, Table, Value } from "./cells/cell.js";
