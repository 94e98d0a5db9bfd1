/** What a function's JSDoc and signature say of it, and how the reference words that. */

export interface Parameter {
  name: string;
  description: string;
  optional: boolean;
  /** The option words, where it takes one. */
  words?: string[];
}

export interface Description {
  name: string;
  /** The heading that it stands under. */
  task: string;
  summary: string;
  details: string;
  parameters: Parameter[];
  example: string;
  /** What the example gives: "0.14", "Shape: 1.6" for a block, or "3 / Share: 0.07" for a table. */
  gives: string;
  /** It may take long, so in a workbook it runs in a Worker. */
  cancelable: boolean;
}

/** The dozen that most users need, which open the reference. */
export const MOST_USED = [
  "COMPARE_FITS",
  "NB_FIT",
  "POSTERIOR_TABLE",
  "GLM",
  "PORTFOLIO_OF",
  "STEP_SCALE",
  "PRESET",
  "ACCURACY",
  "FAIR_SCALE",
  "BEST_SCALE",
  "BACKTEST",
  "IMPACT",
] as const;

/** These functions under their tasks, in order. */
export function byTask(functions: Description[]): [task: string, members: Description[]][] {
  const tasks = new Set(functions.map(({ task }) => task));
  return [...tasks].map((task) => [task, functions.filter((item) => item.task === task)]);
}

export function signature({ name, parameters }: Description): string {
  return `BMS.${name}(${parameters.map((p) => (p.optional ? `[${p.name}]` : p.name)).join(", ")})`;
}

/** The place and the value that an example gives. */
export function expectedResult({ gives }: Description): { row?: string; column?: string; value: string } {
  const [, row, column, value] = /^(?:(.+?)(?: \/ (.+))?: )?(\S+)$/.exec(gives) ?? [];
  return { row, column, value };
}

export function describeResult(description: Description): string {
  const { row, column, value } = expectedResult(description);
  return `It gives ${value}${row ? ` in row ${row}` : ""}${column ? `, under ${column}` : ""}.`;
}
