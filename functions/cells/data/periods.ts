/** A column of periods: years, Excel dates or date text. Only their order matters. */
import { shown } from "../../../src/errors.js";
import { ANY } from "../rules.js";
import { dateReadings } from "./dates.js";
import { hasNoNumber, type Field } from "./field.js";

/** Smaller numbers than this are years or counters; as dates they would lie before 1927. */
const FIRST_SERIAL = 10_000;

function readDates(field: Field, codes: number[]): Float64Array {
  const { texts } = field.column;
  const readings = codes.map((code) => dateReadings(texts[code]));
  const refuse = (i: number, problem: string): never =>
    field.fail(field.firstWith(codes[i]), `${shown(texts[codes[i]])} ${problem}`);
  const unread = readings.findIndex((pair) => pair.every(Number.isNaN));
  if (unread >= 0) refuse(unread, "is not a year or a date. Write dates as 2024-03-31.");
  const ways = [0, 1].filter((way) => readings.every((pair) => !Number.isNaN(pair[way])));
  if (!ways.length)
    refuse(
      readings.findIndex((pair) => Number.isNaN(pair[0])),
      "has its month first, but other dates have their day first.",
    );
  if (ways.length > 1) {
    // Both ways of reading are fine if they put the periods in the same order.
    const order = [...codes.keys()].sort((a, b) => readings[a][0] - readings[b][0]);
    const twisted = field.numberRows
      ? order.find((i) => readings[i][0] !== readings[i][1])
      : order.find((i, place) => place > 0 && readings[i][1] < readings[order[place - 1]][1]);
    if (twisted !== undefined)
      refuse(twisted, "may have its day or its month first, and the order depends on it. Write dates as 2024-03-31.");
  }
  const values = field.textValues();
  codes.forEach((code, i) => values.set(code, readings[i][ways[0]]));
  const periods = field.withTexts(values);
  const year = periods.findIndex((period) => period < FIRST_SERIAL);
  return year < 0
    ? periods
    : field.fail(year, `${periods[year]} cannot be ordered among dates. Use years or dates throughout.`);
}

export function readPeriods(field: Field): Float64Array {
  field.ensureComplete(hasNoNumber);
  const dated = field.usedCodes.filter((code) => !field.readings.has(code));
  if (dated.length) return readDates(field, dated);
  const periods = field.numbers(ANY);
  const zero = field.source.zerosMayBeBlank ? periods.indexOf(0) : -1;
  if (zero >= 0 && periods.some(Boolean) && periods.every((period) => period === 0 || period > 1000)) {
    field.fail(zero, "0 among years or dates may be how Excel passed an empty cell.");
  }
  return periods;
}
