/** Reads what the face files say of their functions: the JSDoc, and the option words in the parameter types. */
import ts from "typescript";
import type { Description, Parameter } from "../../functions/description.js";

/** The face files under functions/, with their titles, in the order of the reference. */
const FAMILIES = {
  counts: "Claim-count models",
  premiums: "Premiums from claim history",
  scales: "Scales",
  systems: "Real systems",
  book: "The book",
  search: "The best scale",
  "best-scale": "The best scale",
  portfolios: "Portfolio data",
  checks: "Checking a tariff",
  charting: "Charting a tariff",
  renewals: "Real policies through a scale",
  costs: "Cost of claims",
  panels: "Panels and claim scores",
};

export interface Face extends Description {
  file: string;
  returns: string;
}

const oneLine = (comment: ts.JSDoc["comment"]): string =>
  (ts.getTextOfJSDocComment(comment) ?? "").replace(/\s+/g, " ");

function readParameter(node: ts.ParameterDeclaration, checker: ts.TypeChecker): Parameter {
  const type = checker.getTypeAtLocation(node).getNonNullableType();
  const words = type.isUnion() ? type.types.flatMap((member) => (member.isStringLiteral() ? [member.value] : [])) : [];
  return {
    name: node.name.getText(),
    description: oneLine(ts.getJSDocParameterTags(node)[0]?.comment),
    optional: Boolean(node.questionToken ?? node.initializer),
    ...(words.length ? { words: words.sort() } : {}),
  };
}

function readFace(node: ts.FunctionDeclaration, file: keyof typeof FAMILIES, checker: ts.TypeChecker): Face {
  const tag = (name: string): ts.JSDocTag | undefined => ts.getJSDocTags(node).find((t) => t.tagName.text === name);
  const comment = ts.getTextOfJSDocComment(ts.getJSDocCommentsAndTags(node).find(ts.isJSDoc)?.comment) ?? "";
  const [summary, ...details] = comment.split(/\n\s*\n/).map(oneLine);
  const face = {
    name: node.name?.text ?? "",
    family: FAMILIES[file],
    summary,
    details: details.join(" "),
    parameters: node.parameters.map((parameter) => readParameter(parameter, checker)),
    example: oneLine(tag("example")?.comment),
    gives: oneLine(tag("gives")?.comment),
    cancelable: Boolean(tag("cancelable")),
    file,
    returns: node.type?.getText() ?? "",
  };
  if (![summary, face.example, face.gives, ...face.parameters.map((p) => p.description)].every(Boolean)) {
    throw new Error(`${face.name} needs a summary, a @param for each argument, an @example and what it @gives.`);
  }
  return face;
}

export function readFaces(): Face[] {
  const files = Object.keys(FAMILIES) as (keyof typeof FAMILIES)[];
  const program = ts.createProgram(
    files.map((file) => `functions/${file}.ts`),
    { strict: true, types: [], lib: ["lib.es2022.d.ts"], module: ts.ModuleKind.Preserve },
  );
  const checker = program.getTypeChecker();
  return files.flatMap((file) =>
    [...(program.getSourceFile(`functions/${file}.ts`)?.statements ?? [])]
      .filter(ts.isFunctionDeclaration)
      .filter((node) => ts.getJSDocTags(node).some((tag) => tag.tagName.text === "customfunction"))
      .map((node) => readFace(node, file, checker)),
  );
}
