/** The conditions of where(), and of an argument that chooses rows. */
import type { Sign, Condition } from "./formula.js";
import { Scanner } from "./scanner.js";

const COLUMN = /[^~+(),;[\]"<>=!≤≥≠]+/y;
const COMPARISON = /<>|[<>=!]=|[<>=≤≥≠]/y;
const VALUE = /(?:(?!\sand[\s["])[^~(),;[\]"])+/iy;
const AND = /and(?=[\s["])|[,;](?!\d)/iy;
const SPELLINGS: Record<string, Sign> = { "==": "=", "!=": "<>", "≠": "<>", "≤": "<=", "≥": ">=" };

export function readConditions(scanner: Scanner): Condition[] {
  const conditions: Condition[] = [];
  do {
    const column = scanner.word("a column name", COLUMN).text;
    const sign = scanner.accept(COMPARISON) ?? scanner.expected("one of =, <>, <, <=, > and >=");
    const value = scanner.word("a value", VALUE);
    if (value.isBare && /[<>=]/.test(value.text))
      scanner.fail('join conditions with "and", and put a value with <, > or = in square brackets.', value.at);
    conditions.push({ column, sign: SPELLINGS[sign] ?? sign, value: value.text });
  } while (scanner.accept(AND));
  return conditions;
}

export function parseConditions(text: string, argument: string): Condition[] {
  const scanner = new Scanner(text, argument);
  const conditions = readConditions(scanner);
  return scanner.isDone ? conditions : scanner.expected('"and"');
}
