/** A scale's steady state, as a list. */
import { BMS } from "../../functions/index.js";
import { column } from "./check.js";

export const shares = (scale, model) => column(BMS.STATIONARY(scale, model), "Share");
export const FEW = { numRuns: 30 };
