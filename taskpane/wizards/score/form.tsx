import { useMemo, useState, type ReactElement } from "react";
import type { Table } from "../../../functions/cells/cell.js";
import { largest } from "../../../src/numerics/vectors.js";
import type { Dataset } from "../../data/dataset.js";
import { formatNumber } from "../../plan/formats.js";
import { DataField } from "../../ui/data-field.js";
import { CheckField, Group, Row, SelectField, TextField } from "../../ui/fields.js";
import { Message } from "../../ui/status.js";
import { useAnswers } from "../../ui/use-answers.js";
import { useOutcome } from "../../ui/use-outcome.js";
import { Wizard } from "../../ui/wizard.js";
import type { PageProps } from "../index.js";
import { ColumnsField } from "../shared/columns-field.js";
import { columnsFor, NO_COLUMNS } from "../shared/columns.js";
import { rowsInUse } from "../shared/left-out.js";
import { lowestIn } from "../shared/results.js";
import { ExpectedWait } from "./expected-wait.js";
import { HeatMap } from "./heat-map.js";
import { COMPARISON, IMPACT, RANKING, scorePlan, type ScoreAnswers } from "./plan.js";

const MODELS = [
  ["score", "Claim score"],
  ["mvnb", "MVNB"],
  ["nbbeta", "NBBeta"],
  ["hf-mvnb", "Harvey-Fernandes MVNB"],
  ["hf-nbbeta", "Harvey-Fernandes NBBeta"],
] as const;
const FAMILIES = [
  ["poisson", "Poisson"],
  ["nb1", "NB1"],
  ["nb2", "NB2"],
] as const;
const ROLES = {
  response: "Claim count",
  exposure: "Exposure",
  policy: "Policy",
  period: "Period",
  experience: "Years driven",
};

function EdgeWarning({ ranking: [, ...rows] }: { ranking: Table }): ReactElement | null {
  const levels = rows.map((row) => Number(row[1]));
  if (levels[0] < largest(levels)) return null;
  return (
    <Message intent="warning">
      The best structure has {levels[0]} levels, on the edge of the search. More levels may fit better.
    </Message>
  );
}

function Winners({ comparison }: { comparison: Table }): ReactElement {
  const [byAic, byError] = ["AIC", "Squared error"].map((header) => lowestIn(comparison, header));
  return (
    <Message intent="info">
      In sample, {byAic} has the best AIC. Out of sample, {byError} has the least squared error.
    </Message>
  );
}

function DriftWarning({ rises }: { rises: Table }): ReactElement {
  const [early, late] = [rises[0], rises[rises.length - 1]].map(([rise]) => formatNumber(Number(rise), "0.0%"));
  return (
    <Message intent={early === late ? "info" : "warning"}>
      A first claim raises every later premium by {early} if it comes in year 1, and by {late} if it comes in year 15.
      {early !== late &&
        " The longer the clean record, the harsher the penalty, which is why Boucher and Pigeon warn against this model."}
    </Message>
  );
}

export function ScoreWizard({ recipe }: PageProps): ReactElement {
  const [answers, bind, change] = useAnswers<ScoreAnswers>({
    columns: NO_COLUMNS,
    model: "score",
    family: "poisson",
    mostLevels: "15",
    withComparison: false,
    holdout: "0.3",
    ...recipe?.answers,
  });
  const [portfolio, setPortfolio] = useState(recipe?.datasets.portfolio);
  const { response, policy, period } = answers.columns;
  const isChosen = Boolean(response && policy && period);
  const plan = useMemo(
    () =>
      portfolio && isChosen ? scorePlan(answers, { portfolio: rowsInUse(portfolio, answers.columns) }) : undefined,
    [answers, portfolio, isChosen],
  );
  const evaluation = useOutcome(plan, false);
  const { outcome } = evaluation;
  const [ranking, comparison] = [RANKING, COMPARISON].map((title) => outcome?.shown(title));
  const impact = answers.model.startsWith("hf-") ? outcome?.sections.find(({ title }) => title === IMPACT) : undefined;
  const rises = impact && outcome?.lookup(impact.parts[1].node);

  /** A new search has its own best structure. */
  const searched: typeof bind = (key) => ({
    ...bind(key),
    onChange: (value) => change({ [key]: value, structure: undefined }),
  });
  const take = (dataset?: Dataset): void => {
    setPortfolio(dataset);
    const roles = Object.keys(ROLES) as (keyof typeof ROLES)[];
    if (dataset) change({ columns: columnsFor(dataset, answers.columns, roles, ["claims"]), structure: undefined });
  };
  const choose = (structure: ScoreAnswers["structure"]): void => {
    change({ structure });
    evaluation.request();
  };
  const highlights = (
    <>
      {ranking && <EdgeWarning ranking={ranking} />}
      {ranking && <HeatMap ranking={ranking} chosen={answers.structure} onChoose={choose} />}
      {comparison && <Winners comparison={comparison} />}
      {rises && <DriftWarning rises={rises} />}
    </>
  );
  return (
    <Wizard
      evaluation={evaluation}
      action={answers.model === "score" ? "Search" : "Fit"}
      waitingFor={
        !plan &&
        (portfolio
          ? "Choose the columns of the claims, the policy and the period."
          : "Select a cell in the data, or open a file.")
      }
      recipe={portfolio && { wizard: "score", answers, datasets: { portfolio } }}
      highlights={highlights}
      forecast={portfolio && <ExpectedWait answers={answers} portfolio={portfolio} />}
    >
      <DataField
        label="Data"
        hint="A header, then a row for each policy-year."
        name="portfolio"
        value={portfolio}
        onChange={take}
      />
      {portfolio && (
        <>
          <Group title="Columns">
            <ColumnsField
              dataset={portfolio}
              roles={ROLES}
              optional={["exposure", "experience"]}
              withHistory
              {...searched("columns")}
            />
          </Group>
          <Group title="Search">
            <SelectField label="Model to insert" options={MODELS} {...bind("model")} />
            <Row>
              {answers.model === "score" && <SelectField label="Family" options={FAMILIES} {...searched("family")} />}
              {(answers.model === "score" || answers.withComparison) && (
                <TextField label="Most levels" {...searched("mostLevels")} />
              )}
            </Row>
            <CheckField label="Compare all models, in and out of sample" {...bind("withComparison")} />
            {answers.withComparison && <TextField label="Share of policies held out" {...bind("holdout")} />}
          </Group>
        </>
      )}
    </Wizard>
  );
}
