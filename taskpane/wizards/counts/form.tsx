import { useMemo, type ReactElement } from "react";
import type { Picked } from "../../data/dataset.js";
import { call, picked } from "../../plan/plan.js";
import { CheckField, RadioField } from "../../ui/fields.js";
import { RangeField } from "../../ui/range-field.js";
import { useAnswers } from "../../ui/use-answers.js";
import { useOutcome } from "../../ui/use-outcome.js";
import { Wizard } from "../../ui/wizard.js";
import { FAMILY_NAMES } from "../shared/model.js";
import { lowestIn } from "../shared/results.js";
import { COMPARED, comparisonPlan, countsPlan, type FitFamily } from "./plan.js";

interface Answers {
  range?: Picked;
  perPolicy: boolean;
  /** By default, the best. */
  family?: FitFamily;
}

export function CountsWizard(): ReactElement {
  const [{ range, perPolicy, family }, bind] = useAnswers<Answers>({ perPolicy: false });
  const counts = useMemo(
    () => range && (perPolicy ? call("COUNTS", picked(range, "range")) : picked(range, "range")),
    [range, perPolicy],
  );
  const compared = useOutcome(
    useMemo(() => counts && comparisonPlan(counts), [counts]),
    true,
  );
  const table = compared.isCurrent ? compared.outcome?.shown(COMPARED) : undefined;
  const best = table && (lowestIn(table, "AIC") as FitFamily);
  const chosen = best && (family ?? best);
  const fitted = useOutcome(
    useMemo(() => counts && chosen && countsPlan(counts, chosen), [counts, chosen]),
    true,
  );
  const options = Object.entries(FAMILY_NAMES).map(
    ([key, name]) => [key as FitFamily, key === best ? `${name} (best AIC)` : name] as const,
  );
  return (
    <Wizard
      evaluation={best ? fitted : { ...compared, outcome: undefined }}
      waitingFor={!range && "Select the table of counts, and press Use selection."}
    >
      <RangeField
        label="Claim counts"
        hint="Policies with 0, 1, 2, … claims: one column, or claims beside policies."
        {...bind("range")}
      />
      <CheckField label="The range has one count for each policy" {...bind("perPolicy")} />
      {chosen && (
        <RadioField<FitFamily> label="Family to insert" options={options} {...bind("family")} value={chosen} />
      )}
    </Wizard>
  );
}
