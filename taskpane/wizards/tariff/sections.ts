/** The tables of one model of a tariff, with the charts that belong to them. */
import { AMOUNT, PLAIN } from "../../plan/formats.js";
import { call, section, type Lookup, type Node, type Section } from "../../plan/plan.js";
import { recordsOf } from "../shared/results.js";
import { factorCharts, factorsIn, liftChart, oneWayChart } from "./charts.js";
import { candidatesOf } from "./findings.js";
import type { Model, Trial } from "./model.js";

const MOST_CHARTED = 3;
/** A column with more levels than this makes no readable chart. */
const MOST_CHARTED_LEVELS = 50;
const SIGNED = "+#,##0.00;-#,##0.00;0.00";
const MOVE = "+0.0%;-0.0%;0.0%";
const TOTALS = { Actual: AMOUNT, Expected: AMOUNT };

function oneWay({ fit, rows, measure }: Model, title: string, name: string, by: string): Section {
  const node = call("ONE_WAY", fit, rows, by);
  const charts: Section["charts"] = (lookup) => [oneWayChart(title, name, node, measure, lookup)];
  return section(title, node, { formats: TOTALS, optional: true, folded: true, charts });
}

/** The relativities, and a chart for each factor. One with no levels, such as a line, gets actual against expected. */
export function relativitySection(model: Model): Section {
  const others = (lookup: Lookup): Section[] =>
    model.factors
      .filter(({ name }) => !factorsIn(model, lookup).includes(name))
      .map(({ name, by }) => oneWay(model, `${name}: actual against expected`, name, by));
  const levels = section("Times the base level", model.levels, {
    folded: true,
    charts: (lookup) => factorCharts(model, lookup),
    leadsTo: others,
  });
  const hasLevels = (lookup: Lookup): boolean =>
    recordsOf(lookup(model.tariff)).some(({ Level, Factor }) => String(Level).startsWith(`${Factor}=`));
  return section("Relativities", model.tariff, {
    formats: { ...TOTALS, "Bare level": PLAIN },
    glance: ["Level", "Relativity", "Lower 95%", "Upper 95%", "Exposure"],
    folded: true,
    leadsTo: (lookup) => (hasLevels(lookup) ? [levels] : others(lookup)),
  });
}

export function testSections({ tests, factors }: Model): Section[] {
  const formats = { "Likelihood ratio": AMOUNT, Wald: AMOUNT };
  return factors.length
    ? [
        section("Test of each term", tests, {
          formats,
          optional: true,
          spareRows: 5,
          glance: ["Term", "P-value", "Wald", "Parameters"],
        }),
      ]
    : [];
}

export function leftOutSection(model: Model): Section {
  const charted = (lookup: Lookup): Section[] =>
    candidatesOf(model, lookup)
      .filter(({ Levels }) => Number(Levels) <= MOST_CHARTED_LEVELS)
      .slice(0, MOST_CHARTED)
      .map(({ Column, By }) => oneWay(model, `${Column}, not in the model`, String(Column), String(By)));
  return section("Columns not in the model", model.leftOut, {
    formats: { Statistic: AMOUNT },
    optional: true,
    glance: ["Column", "P-value", "Statistic", "Levels"],
    leadsTo: charted,
  });
}

export function trialSections(trial: Trial, { measure }: Model): Section[] {
  const block = { shape: "block" as const, formats: { ...TOTALS, Deviance: AMOUNT } };
  const parts = [
    { node: trial.unseen, headings: ["Rows", "Held out"], ...block },
    { node: trial.seen, headings: ["Rows", "Fitted on"], ...block },
  ];
  // A level that only the held-out rows have is no reason to give no tariff.
  const judged = { optional: true, folded: true };
  const lift = section("Lift", trial.lift, {
    ...judged,
    formats: TOTALS,
    charts: (lookup) => [liftChart(trial, measure, lookup)],
  });
  return [
    section("Fit without the holdout", trial.fit, { shape: "fit", folded: true }),
    { title: "Holdout", parts, ...judged, leadsTo: () => [lift] },
  ];
}

export function changeSection(change: Node): Section {
  const formats = {
    "Change in deviance": SIGNED,
    "Change in AIC": SIGNED,
    "Change in Gini": "+0.0000;-0.0000;0.0000",
    "Largest fall": MOVE,
    "Largest rise": MOVE,
  };
  return section("Change from the previous fit", change, {
    shape: "block",
    format: "0.0%",
    formats,
    optional: true,
    spareRows: 3,
  });
}
