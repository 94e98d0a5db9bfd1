/** The labels of a fit's terms, read back: zone=B, log(x), spline(age) 25 to 35, gender=M:area=B. */
import { nameKey, tidy } from "../../src/names.js";
import { interactionTerm, type Part, type TermName } from "../../src/regression/fit.js";
import { coefficientNames, type Formula, type Variable } from "../../src/regression/formula.js";

const LEVEL = /^=(?:"((?:[^"]|"")*)"|([^:]+))/;

function partsOf(label: string, [variable, ...others]: Variable[]): Part[] | undefined {
  for (const column of coefficientNames(variable)) {
    if (nameKey(label.slice(0, column.length)) !== nameKey(column)) continue;
    const [written = "", quoted, bare] = LEVEL.exec(label.slice(column.length)) ?? [];
    const rest = label.slice(column.length + written.length);
    const later = others.length ? rest[0] === ":" && partsOf(rest.slice(1), others) : !rest && [];
    if (later) return [{ column, level: quoted?.replaceAll('""', '"') ?? bare }, ...later];
  }
  return undefined;
}

/** The column and the level that a label names. A name may itself hold "=", so each one in the label is tried. */
function simpleName(label: string, columns: Set<string>): TermName | undefined {
  if (columns.has(nameKey(label))) return { column: label };
  for (let at = label.indexOf("="); at >= 0; at = label.indexOf("=", at + 1)) {
    if (columns.has(nameKey(label.slice(0, at))))
      return { column: tidy(label.slice(0, at)), level: tidy(label.slice(at + 1)) };
  }
  return undefined;
}

/** Gives what a label names, if the formula has it. */
export function labelReader({ terms }: Formula): (label: string) => TermName | undefined {
  const interactions = terms.filter(({ kind }) => kind === "interaction");
  const simple = terms.filter(({ kind }) => kind !== "interaction");
  const columns = new Set(simple.flatMap(({ variables }) => coefficientNames(variables[0]).map(nameKey)));
  return (label) => {
    for (const { name, variables } of interactions) {
      const parts = partsOf(label, variables);
      if (parts) return interactionTerm(name, parts);
    }
    return simpleName(label, columns);
  };
}
