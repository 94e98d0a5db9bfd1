/** Claim score. */
import { structureCount } from "../../../src/panels/score-search.js";
import type { Structure } from "../../../src/panels/score.js";
import type { CountFamily, PanelModel } from "../../../src/regression/fit.js";
import { LIMITS } from "../../../src/limits.js";
import type { Dataset } from "../../data/dataset.js";
import { PERCENT } from "../../plan/formats.js";
import { call, data, first, input, list, section, type Node, type Plan, type Section } from "../../plan/plan.js";
import { formulaInput, type Columns } from "../shared/columns.js";
import { numberInput } from "../shared/typed-values.js";

/** Saved runs keep this shape. */
export interface ScoreAnswers {
  columns: Columns;
  model: "score" | PanelModel;
  family: CountFamily;
  mostLevels: string;
  /** By default, the best of the search. */
  structure?: Structure;
  withComparison: boolean;
  holdout: string;
}

export const RANKING = "Every structure, best first";
export const COMPARISON = "Models in and out of sample";
export const IMPACT = "What a claim costs";
const IMPACT_YEARS = [1, 5, 10, 15];

function scoreSections(
  answers: ScoreAnswers,
  panel: Node[],
  mostLevels: Node,
): { fit: Node; before: Section[]; after: Section[] } {
  const family = input("Family", answers.family, "family");
  const ranking = call("SCORE_SEARCH", ...panel, mostLevels, family, structureCount(LIMITS.searchLevels.most));
  const { structure } = answers;
  const chosen = structure
    ? [input("Levels", structure.levels), input("Jump", structure.jump), input("Entry", structure.entry)]
    : [1, 2, 3].map((column) => first(ranking, column));
  const fit = call("SCORE_FIT", ...panel, ...chosen, family);
  return {
    fit,
    before: [section(RANKING, ranking)],
    after: [section("The score as a scale", call("SCORE_SCALE", fit), { format: "General" })],
  };
}

function effectSections(model: PanelModel, panel: Node[]): ReturnType<typeof scoreSections> {
  const fit = call("PANEL_FIT", ...panel, input("Model", model, "model"));
  const years = list("Years", IMPACT_YEARS);
  const parts = [
    { node: years, headings: ["Year of the claim"] },
    { node: call("CLAIM_IMPACT", fit, years), headings: ["Rise in premium"], format: PERCENT },
  ];
  return { fit, before: [], after: [{ title: IMPACT, parts }] };
}

export function scorePlan(answers: ScoreAnswers, { portfolio }: Record<string, Dataset>): Plan {
  const panel = [data(portfolio, "portfolio"), formulaInput("Formula", answers.columns, "columns")];
  const mostLevels = numberInput("Most levels", answers.mostLevels, "mostLevels");
  const { fit, before, after } =
    answers.model === "score" ? scoreSections(answers, panel, mostLevels) : effectSections(answers.model, panel);
  const comparison = call(
    "COMPARE_MODELS",
    ...panel,
    numberInput("Holdout", answers.holdout, "holdout"),
    undefined,
    mostLevels,
  );
  return {
    name: "Claim score",
    focus: answers.model === "score" ? after[0].parts[0].node : fit,
    sections: [
      section("Fit", fit, { shape: "fit" }),
      ...(answers.withComparison ? [section(COMPARISON, comparison)] : []),
      section("Each policy, next year", call("NEXT_PREMIUM", fit, panel[0], "in force"), { optional: true }),
      ...before,
      ...after,
    ],
  };
}
