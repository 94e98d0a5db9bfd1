/** Excel's General format, which fits a number to its column. */

/** Without the sign. */
const MOST_CHARACTERS = 11;
/** Below this a number is scientific, unless it can be written out exactly. */
const SMALL = 1e-4;

const formats = (most: number, notation: "standard" | "scientific"): Intl.NumberFormat[] =>
  Array.from(
    { length: most + 1 },
    (_, i) => new Intl.NumberFormat("en-US", { notation, useGrouping: false, maximumFractionDigits: most - i }),
  );
const [PLAIN, SCIENTIFIC] = [formats(MOST_CHARACTERS - 2, "standard"), formats(5, "scientific")];

/** The ways to write a number that is not negative, from the best. */
function* spellings(size: number): Generator<string> {
  for (const { format } of PLAIN) {
    const text = format(size);
    if (size < SMALL ? Number(text) === Number(size.toPrecision(15)) : text !== "0") yield text;
  }
  for (const { format } of SCIENTIFIC)
    yield format(size).replace(/E(-?)(\d+)/, (_, sign, power) => `E${sign || "+"}${power.padStart(2, "0")}`);
}

/** Undefined if no form of it fits. */
export function generalText(value: number, fits: (text: string) => boolean): string | undefined {
  const sign = value < 0 ? "-" : "";
  for (const text of spellings(Math.abs(value)))
    if (text.length <= MOST_CHARACTERS && fits(sign + text)) return sign + text;
  return Math.abs(value) < 0.5 && fits("0") ? "0" : undefined;
}
