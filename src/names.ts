/** Labels, levels, ids and column names match whatever their case and their stray, non-breaking or invisible spaces. */

const UNTIDY = /[^!-~]/;

/** The text without outer and invisible spaces, and with single plain spaces inside. */
export function tidy(text: string): string {
  if (!UNTIDY.test(text)) return text;
  return text
    .replace(/[\u200b\u2060\ufeff]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .normalize();
}

/** Equal for two names that match. */
export function nameKey(name: string | number | boolean): string {
  return tidy(String(name)).toLowerCase();
}

/** The key of a code that a spreadsheet may have turned into a number: "007" gives "7". */
export function withoutLeadingZeros(key: string): string {
  return key.replace(/^0+(?=\d+$)/, "");
}

/** Looks names up in a list. A code also finds the one name that differs from it by leading zeros alone. */
export function nameFinder(names: readonly (string | number)[]): (name: string | number) => number | undefined {
  const exact = new Map(names.map((name, i) => [nameKey(name), i]));
  let loose: Map<string, number | undefined> | undefined;
  return (name) => {
    const key = nameKey(name);
    if (exact.has(key)) return exact.get(key);
    if (!loose) {
      loose = new Map();
      for (const [known, i] of exact) {
        const bare = withoutLeadingZeros(known);
        loose.set(bare, loose.has(bare) ? undefined : i);
      }
    }
    const bare = withoutLeadingZeros(key);
    const found = loose.get(bare);
    // Two spellings that both have leading zeros were both kept as text, so they are two codes.
    return found !== undefined && (bare === key || nameKey(names[found]) === bare) ? found : undefined;
  };
}
