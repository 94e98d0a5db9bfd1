/** Books, limits and checks that the tests of the searches share. */
import { BMS } from "../../functions/index.js";
import { at, column } from "./check.js";

export const CLASSES = BMS.PORTFOLIO([0.06, 0.15, 0.4], [0.9, 0.6, 0.4], [5, 4, 1]);
export const OPEN = BMS.OPEN_BOOK(0.12);
export const BOOKS = [undefined, [1, 2, 6], OPEN];
export const METHODS = ["taylor", "norberg", "tan", "linear"];
export const explained = (scale, model, method?, book?) => at(BMS.ACCURACY(scale, model, method, book), "Explained");
export const noteOf = (table) => column(table, "Note").join(" ");
