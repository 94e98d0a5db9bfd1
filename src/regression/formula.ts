/** Model formulas: claims ~ zone + factor(age, B) + [engine power] + exposure(years) + policy(id) + period(year). */
import { failAt, shown } from "../errors.js";
import { ensureWithin } from "../limits.js";
import { nameKey, tidy } from "../names.js";

export interface FormulaTerm {
  name: string;
  /** Written in factor(). Otherwise the column's contents decide. */
  isFactor: boolean;
  base?: string;
}

export interface Formula {
  text: string;
  /** The argument that it came from, for messages. */
  argument: string;
  response: string;
  terms: FormulaTerm[];
  exposure?: string;
  policy?: string;
  period?: string;
  experience?: string;
  /** Yearly claim counts from before the first row, the latest first. */
  history: string[];
}

const ROLES = ["exposure", "policy", "period", "experience"] as const;
const TOKEN = /\s*(?:\[((?:[^\]]|\]\])*)\]|"((?:[^"]|"")*)"|([~+(),;])|([^~+(),;[\]"]+))\s*/y;

interface Token {
  text: string;
  kind: "sign" | "bare" | "quoted";
  at: number;
}

/** A column name as a formula writes it: in square brackets, with any ] doubled, unless it is a plain word. */
export function quoteName(name: string): string {
  return /^[\p{L}_][\p{L}\d_.]*$/u.test(name) ? name : `[${name.replaceAll("]", "]]")}]`;
}

function tokenise(text: string, argument: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text) ?? failAt(argument, `${shown(text[at])} has no partner.`, `character ${at + 1}`);
    const [, bracketed, quoted, sign, bare] = match;
    const name = bracketed?.replaceAll("]]", "]") ?? quoted?.replaceAll('""', '"') ?? bare;
    tokens.push({ text: sign ?? tidy(name), kind: sign ? "sign" : bare ? "bare" : "quoted", at });
  }
  return tokens.filter((token) => token.text || token.kind === "quoted");
}

export function parseFormula(text: string, argument: string): Formula {
  ensureWithin("formulaLength", text.length, "the text", argument);
  const tokens = tokenise(text, argument);
  let next = 0;
  const expected = (what: string): never => {
    const token = tokens[next];
    const found = token ? `, not ${shown(token.text)}` : "";
    return failAt(argument, `expected ${what}${found}.`, token ? `character ${token.at + 1}` : "at its end");
  };
  const accept = (...signs: string[]): boolean =>
    tokens[next]?.kind === "sign" && signs.includes(tokens[next].text) && ++next > 0;
  const name = (): Token =>
    tokens[next]?.text && tokens[next].kind !== "sign" ? tokens[next++] : expected("a column name");

  const formula: Formula = { text, argument, response: name().text, terms: [], history: [] };
  function readCall(word: Token): void {
    const names = [name().text];
    while (accept(",", ";")) names.push(name().text);
    if (!accept(")")) expected('")"');
    const call = word.kind === "bare" ? nameKey(word.text) : "";
    const role = ROLES.find((candidate) => candidate === call);
    const refuse = (problem: string): never => failAt(argument, problem, `character ${word.at + 1}`);
    if (call === "factor") {
      if (names.length > 2) refuse("factor() takes a column and, if wanted, its base level.");
      formula.terms.push({ name: names[0], isFactor: true, base: names[1] });
    } else if (call === "history") {
      if (formula.history.length) refuse("history() stands twice.");
      formula.history = names;
    } else if (role) {
      if (formula[role] || names.length > 1) refuse(`${role}() takes one column, once.`);
      formula[role] = names[0];
    } else {
      refuse(
        `${shown(word.text)} is not one of factor, history, ${ROLES.join(", ")}. Put a name with ( in square brackets.`,
      );
    }
  }

  if (!accept("~")) expected('"~" after the response, as in claims ~ zone');
  do {
    const word = name();
    if (accept("(")) readCall(word);
    else if (word.kind !== "bare" || word.text !== "1") formula.terms.push({ name: word.text, isFactor: false });
  } while (accept("+"));
  if (next < tokens.length) expected('"+"');

  const keys = [formula.response, ...formula.terms.map((term) => term.name)].map(nameKey);
  keys.forEach((key, i) => {
    if (keys.indexOf(key) < i) failAt(argument, `the column ${shown(formula.terms[i - 1].name)} stands twice.`);
    // A term is labelled column=level, and a fit must read back one way only.
    const clash = i > 0 && keys.slice(1).find((other) => other.startsWith(`${key}=`));
    if (clash) failAt(argument, `the column ${shown(clash)} looks like a level of ${shown(key)}. Rename one.`);
  });
  return formula;
}

/** Refuses a formula that lacks a part which the model needs. */
export function requireRole(formula: Formula, role: "policy" | "period", purpose: string): void {
  if (!formula[role]) failAt(formula.argument, `${purpose} needs ${role}(column) in the formula.`);
}

export function refuseHistory({ history, experience, argument }: Formula): void {
  if (history.length || experience)
    failAt(argument, "history() and experience() are for panel models and claim scores only.");
}
