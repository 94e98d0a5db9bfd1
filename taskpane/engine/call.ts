/** Calls a function by its name, here and now. */
import type { Result } from "../../functions/cells/cell.js";
import type { FunctionName } from "../../generated/catalogue.js";
import { BMS } from "../../generated/library.js";

export function callNow(name: FunctionName, inputs: readonly unknown[]): Result {
  return (BMS[name] as (...all: readonly unknown[]) => Result)(...inputs);
}
