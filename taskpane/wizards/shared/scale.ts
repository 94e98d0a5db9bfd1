/** The scale that a wizard works with. */
import { Argument } from "../../../functions/cells/argument.js";
import type { Table } from "../../../functions/cells/cell.js";
import { readScale, scaleTable } from "../../../functions/cells/scale.js";
import { attempt } from "../../../src/errors.js";
import { PRESETS, type PresetName } from "../../../src/scales/presets.js";
import { BMS } from "../../../generated/quick.js";
import type { Described } from "../../data/offers.js";
import { valueNow } from "../../plan/evaluate.js";
import { call, picked, section, typed, type Chart, type Node, type Section } from "../../plan/plan.js";
import { describeRange } from "../../workbook/ranges.js";
import { ABOUT } from "./about.js";
import { sharedNode, type Choice } from "./choice.js";
import { listInput, numberInput, typedValue } from "./typed-values.js";

export interface ScaleChoice extends Choice {
  source: "rule" | "range" | "shared" | PresetName;
  levels: string;
  down: string;
  up: string;
  entry: string;
  premiums: string;
}

/** Rows left free under each result that has a row per level, so that a few more levels still fit. */
export const SPARE_LEVELS = 6;

/** Columns left free beside a rule's table, which tells more claims apart as it gains levels, and may gain a Note. */
const SPARE_CLAIMS = 22;

export const EXAMPLE_RULE = "the starting rule";
export const EXAMPLE_PREMIUMS = "the starting premiums";

/** The rule starts as Walhin and Paris's scale. */
export function scaleChoice(source: ScaleChoice["source"]): ScaleChoice {
  return { source, levels: "9", down: "1", up: "3", entry: "5", premiums: "75 80 90 95 100 150 170 185 250" };
}

/** What in the choice is still an example. A preset is a real scale. */
export function scaleExamples(choice: ScaleChoice): string[] {
  if (choice.source !== "rule") return (choice.source === "shared" && choice.shared?.examples) || [];
  const start = scaleChoice("rule");
  return [
    ...((["levels", "down", "up", "entry"] as const).every((key) => choice[key] === start[key]) ? [EXAMPLE_RULE] : []),
    ...(choice.premiums === start.premiums ? [EXAMPLE_PREMIUMS] : []),
  ];
}

export function presetTitle(name: PresetName): string {
  return PRESETS[name].title ?? name.replace(/\b\w/g, (letter) => letter.toUpperCase());
}

/** The name does not quote a rule's numbers, since they can be edited in the sheet. */
export function scaleName({ source, range, shared }: ScaleChoice): string {
  if (source === "shared") return shared?.name ?? "";
  return source === "rule" ? "Own rule" : source === "range" ? (range?.range.sheet ?? "") : presetTitle(source);
}

/**
 * A preset becomes input cells, so that its rules can be edited in the sheet. Undefined until a range is picked.
 * @param prefix Tells the inputs of one scale from those of another.
 */
export function scaleNode(choice: ScaleChoice, field: string, prefix = ""): Described | undefined {
  const { source, range } = choice;
  if (source === "shared") return sharedNode("scale", choice.shared, field);
  const named = (name: string, node: Node): Described => ({
    ...node,
    about: { kind: "scale", name, examples: scaleExamples(choice), isOwn: Boolean(choice.isChosen) },
  });
  if (source === "range")
    return range && named(`Scale in ${describeRange(range.range)}`, picked(range, `${field}.range`));
  if (source !== "rule")
    return named(presetTitle(source), typed(`${prefix}Rules`, BMS.PRESET(source), "table", `${field}.source`));
  const cell = (label: string, key: "levels" | "down" | "up" | "entry"): Node =>
    numberInput(prefix + label, choice[key], `${field}.${key}`);
  const entry = choice.entry.trim() ? cell("Entry level", "entry") : undefined;
  const premiums = listInput(`${prefix}Premiums`, choice.premiums, `${field}.premiums`);
  // In the form a list of the wrong length is a slip, which SCALE refuses. On a sheet, Levels must be free to change.
  const isSlip = premiums?.kind === "typed" && premiums.cells.length !== typedValue(choice.levels);
  const rule = call(
    isSlip ? "SCALE" : "STEP_SCALE",
    cell("Levels", "levels"),
    cell("Down if claim-free", "down"),
    cell("Up per claim", "up"),
    entry,
    premiums,
  );
  return named("Rule", { ...rule, field });
}

/** The chosen scale in the standard layout, or undefined while it is not a valid one. */
export function rulesOf(choice: ScaleChoice): Table | undefined {
  const node = scaleNode(choice, "scale");
  const table = node && attempt(() => scaleTable(readScale(new Argument("scale", valueNow(node)))));
  return Array.isArray(table) ? table : undefined;
}

/** A scale from the user's cells is copied, so that a saved run stands alone. */
export function copiedScale(choice: ScaleChoice, field: string, name: string): Described | undefined {
  const node = scaleNode(choice, field, `${name}: `);
  const copy = node?.kind === "picked" ? rulesOf(choice) : undefined;
  return copy ? { ...typed(name, copy, "table", node?.field), about: node?.about } : node;
}

/** What an edit of a rule's Levels does, for the remark of a live sheet. */
export function levelsRemark(scales: Node[]): string | undefined {
  const rules = scales.flatMap((scale) => (scale.kind === "call" && scale.name === "STEP_SCALE" ? [scale] : []));
  if (!rules.length) return undefined;
  const premiums =
    " Premiums are continued by their last step or cut short, as a Note in the rules then says: to add your own, insert cells within the list.";
  return `If you change Levels, the charts keep their rows.${rules.some(({ args }) => args[4]) ? premiums : ""}`;
}

/** The section that shows the rules, unless they already stand in the user's own cells. */
export function rulesSection(scale: Node, title = "Rules"): Section[] {
  return scale.kind === "picked"
    ? []
    : [
        section(title, scale, {
          about: ABOUT.rules,
          format: "General",
          folded: true,
          spareRows: SPARE_LEVELS,
          spareColumns: scale.kind === "call" ? SPARE_CLAIMS : 0,
        }),
      ];
}

/** @param table A result whose first two columns are Level and Share. */
export function sharesChart(table: Node, title = "Shares by level"): Chart {
  return {
    kind: "column",
    title,
    xTitle: "Level",
    yTitle: "Share of policies",
    x: { node: table, column: 0 },
    series: [{ name: "Share", node: table, column: 1 }],
  };
}
