import { useMemo, useState, type ReactElement } from "react";
import type { Dataset } from "../../data/dataset.js";
import { DataField } from "../../ui/data-field.js";
import { CheckField, Group, SelectField } from "../../ui/fields.js";
import { useAnswers } from "../../ui/use-answers.js";
import { useOutcome } from "../../ui/use-outcome.js";
import { Wizard } from "../../ui/wizard.js";
import type { PageProps } from "../index.js";
import { ColumnsField } from "../shared/columns-field.js";
import { columnsFor, NO_COLUMNS } from "../shared/columns.js";
import { rowsInUse } from "../shared/left-out.js";
import { tariffPlan, type TariffAnswers } from "./plan.js";

const FAMILIES = [
  ["poisson", "Counts: Poisson"],
  ["nb1", "Counts: negative binomial 1"],
  ["nb2", "Counts: negative binomial 2"],
  ["gamma", "Costs: gamma"],
  ["lognormal", "Costs: log-normal"],
] as const;

export function TariffWizard({ recipe }: PageProps): ReactElement {
  const [answers, bind, change] = useAnswers<TariffAnswers>({
    columns: NO_COLUMNS,
    family: "poisson",
    withRows: false,
    ...recipe?.answers,
  });
  const [portfolio, setPortfolio] = useState(recipe?.datasets.portfolio);
  const plan = useMemo(
    () =>
      portfolio && answers.columns.response
        ? tariffPlan(answers, { portfolio: rowsInUse(portfolio, answers.columns) })
        : undefined,
    [answers, portfolio],
  );
  const take = (dataset?: Dataset): void => {
    setPortfolio(dataset);
    if (dataset)
      change({ columns: columnsFor(dataset, answers.columns, ["response", "exposure", "policy"], ["claims", "cost"]) });
  };
  return (
    <Wizard
      evaluation={useOutcome(plan, false)}
      action="Fit"
      waitingFor={
        !plan && (portfolio ? "Choose the column of claims or costs." : "Select a cell in the data, or open a file.")
      }
      recipe={portfolio && { wizard: "tariff", answers, datasets: { portfolio } }}
    >
      <DataField
        label="Data"
        hint="A header, then a row for each policy-year or claim."
        name="portfolio"
        value={portfolio}
        onChange={take}
      />
      {portfolio && (
        <Group title="Model">
          <SelectField label="Family" options={FAMILIES} {...bind("family")} />
          <ColumnsField
            dataset={portfolio}
            roles={{ response: "Claims or cost", exposure: "Exposure", policy: "Policy" }}
            optional={["exposure", "policy"]}
            {...bind("columns")}
          />
          <CheckField label="Add each row's expected value" {...bind("withRows")} />
        </Group>
      )}
    </Wizard>
  );
}
