/** Scale designer. */
import type { Table } from "../../../functions/cells/cell.js";
import type { RelativityMethod } from "../../../src/scales/relativities.js";
import { call, input, section, typed, type Chart, type Node, type Plan } from "../../plan/plan.js";
import { curves } from "../shared/curves.js";
import { modelNode, type ModelChoice } from "../shared/model.js";
import { rulesSection, scaleNode, sharesChart, SPARE_LEVELS, type ScaleChoice } from "../shared/scale.js";
import { listInput, numberInput, typedValue } from "../shared/typed-values.js";

export interface DesignerAnswers {
  scale: ScaleChoice;
  /** The rules once the user has edited them in the grid, as typed. They then take the place of `scale`. */
  edited?: Table;
  model: ModelChoice;
  method: RelativityMethod;
  years: string;
  standard: string;
}

export const METRICS = "Metrics";
export const SPREAD = "Greatest over least fair premium";
export const FAIR = "Fair and current premiums";

function editedNode([header, ...rows]: Table): Node {
  const cells = [header, ...rows.map((row) => row.map((cell) => (typeof cell === "string" ? typedValue(cell) : cell)))];
  return typed("Rules", cells, "table", "edited");
}

export function designerPlan(answers: DesignerAnswers): Plan | undefined {
  const scale = answers.edited ? editedNode(answers.edited) : scaleNode(answers.scale, "scale");
  const model = modelNode(answers.model, "model");
  if (!scale || !model) return undefined;
  const rated = [
    scale,
    model,
    input("Method", answers.method, "method"),
    listInput("Years to average over", answers.years, "years"),
  ];
  const standard = answers.standard.trim() ? numberInput("Standard level", answers.standard, "standard") : undefined;
  const [relativities, fair] = [call("RELATIVITIES", ...rated, standard), call("FAIR_PREMIUMS", ...rated)];
  const { sections, charts } = curves([{ name: "This scale", node: scale }], model);
  const premiums: Chart = {
    kind: "column",
    title: FAIR,
    xTitle: "Level",
    yTitle: "Premium",
    x: { node: fair, column: 0 },
    series: ["Current", "Fair", "Ignoring classes"].map((name, i) => ({ name, node: fair, column: i + 1 })),
  };
  return {
    name: "Scale design",
    sections: [
      ...rulesSection(scale),
      section(METRICS, call("SCALE_METRICS", scale, model), { shape: "block", optional: true, spareRows: 2 }),
      section(SPREAD, call("SCALE_SPREAD", ...rated), {
        shape: "block",
        format: "0.00",
        spareRows: 1,
      }),
      section(FAIR, fair, { spareRows: SPARE_LEVELS }),
      section("Shares and relativities", relativities, { spareRows: SPARE_LEVELS }),
      ...sections,
    ],
    charts: () => [premiums, sharesChart(relativities), ...charts],
  };
}
