/** Parses the Excel formulas that the examples and the wizards use. */

const TOKEN =
  /\s*("(?:[^"]|"")*"|(?:'(?:[^']|'')+'!)?\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+|#)?(?![\w(])|[\w.]+\[(?:#All|#Data|\[#Headers\],\[#Data\])\]|-?[\d.]+(?:e[-+]?\d+)?|[A-Za-z][\w.]*|[{}(),;])/y;

export function parseExcel(formula: string) {
  const tokens: string[] = [];
  for (TOKEN.lastIndex = 1; TOKEN.lastIndex < formula.length;) {
    const match = TOKEN.exec(formula);
    if (!match) throw new Error(`Cannot parse ${formula}`);
    tokens.push(match[1]);
  }
  function term() {
    if (tokens[0] === "," || tokens[0] === ")") return { value: null };
    const token = tokens.shift() ?? "";
    if (token.startsWith('"')) return { value: token.slice(1, -1).replaceAll('""', '"') };
    if (/^-?[\d.]/.test(token)) return { value: Number(token) };
    if (token === "FALSE") return { value: false };
    if (token === "{") {
      const rows: unknown[][] = [[]];
      for (let sign = ","; sign !== "}"; sign = tokens.shift() ?? "}") {
        if (sign === ";") rows.push([]);
        rows[rows.length - 1].push(term().value);
      }
      return { value: rows };
    }
    if (tokens[0] !== "(") return { reference: token };
    const args = [];
    while (tokens.shift() !== ")" && tokens.length) if (args.length || tokens[0] !== ")") args.push(term());
    return { call: token, args };
  }
  const tree = term();
  if (tokens.length) throw new Error(`Cannot parse ${formula}`);
  return tree;
}
