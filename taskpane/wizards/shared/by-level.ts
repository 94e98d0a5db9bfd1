/** Results and charts by level, which stay readable where a scale has memory or many levels. */
import { Argument } from "../../../functions/cells/argument.js";
import { readRules } from "../../../functions/cells/scale.js";
import { attempt, BmsError } from "../../../src/errors.js";
import type { Level } from "../../../src/scales/scale.js";
import { hasMemory } from "../../../src/scales/states.js";
import { valueNow } from "../../plan/evaluate.js";
import type { Chart, Lookup, Node } from "../../plan/plan.js";

/** More columns than this are too thin to tell apart. */
const MOST_COLUMNS = 40;

/** The rows of a scale that is quick to compute. None while it is not a valid one. */
export function statesOf(scale: Node): Level[] {
  const rules = attempt(() => readRules(new Argument("scale", valueNow(scale))));
  return rules instanceof BmsError ? [] : rules.levels;
}

/** The argument `by` of this scale's results. It is left out where every state is a level. */
export function byOf(scale: Node): "level" | undefined {
  return hasMemory({ levels: statesOf(scale) }) ? "level" : undefined;
}

/** A chart of columns by level becomes one of lines, if the levels are many and numbered. */
export function legible(chart: Chart, lookup: Lookup): Chart {
  const levels = (lookup(chart.x.node) ?? []).slice(1).map((row) => row[chart.x.column]);
  const isLong = levels.length > MOST_COLUMNS && levels.every((level) => typeof level === "number");
  return isLong && chart.kind === "column" ? { ...chart, kind: "line" } : chart;
}
