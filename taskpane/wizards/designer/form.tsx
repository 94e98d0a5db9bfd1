import { Button } from "@fluentui/react-components";
import { useMemo, type ReactElement } from "react";
import { Argument } from "../../../functions/cells/argument.js";
import type { Table } from "../../../functions/cells/cell.js";
import { readScale, scaleTable } from "../../../functions/cells/scale.js";
import { attempt } from "../../../src/errors.js";
import { valueNow, type Outcome } from "../../plan/evaluate.js";
import { formatNumber } from "../../plan/formats.js";
import { Group, Row, SelectField, TextField } from "../../ui/fields.js";
import { useAnswers } from "../../ui/use-answers.js";
import { useOutcome } from "../../ui/use-outcome.js";
import { Wizard } from "../../ui/wizard.js";
import { ModelField, waitingForModel } from "../shared/model-field.js";
import { modelChoice } from "../shared/model.js";
import { numberBeside } from "../shared/results.js";
import { ScaleFields, WAITING_FOR_SCALE } from "../shared/scale-field.js";
import { scaleChoice, scaleNode, type ScaleChoice } from "../shared/scale.js";
import { RulesGrid, withPremiums } from "./grid.js";
import { designerPlan, FAIR, METRICS, SPREAD, type DesignerAnswers } from "./plan.js";

const METHODS = [
  ["taylor", "Taylor: frequency over prior"],
  ["norberg", "Norberg: least squares"],
  ["linear", "Linear (Gilde and Sundt)"],
  ["tan", "Tan: weighted by the prior"],
] as const;

/** The chosen scale in the standard layout, or undefined while it is not a valid one. */
function rulesOf(choice: ScaleChoice): Table | undefined {
  const node = scaleNode(choice, "scale");
  const table = node && attempt(() => scaleTable(readScale(new Argument("scale", valueNow(node)))));
  return Array.isArray(table) ? table : undefined;
}

function digestOf(outcome: Outcome): string {
  const rows = [METRICS, SPREAD].flatMap((title) => outcome.shown(title) ?? []);
  const formats = { "Mean premium": "0.0", RSAL: "0.0%", Efficiency: "0.000", Spread: "0.00" };
  const figures = Object.entries(formats).flatMap(([label, format]) => {
    const value = numberBeside(rows, label);
    return value === undefined ? [] : [`${label}\u00a0${formatNumber(value, format)}`];
  });
  return figures.join(" · ");
}

export function DesignerWizard(): ReactElement {
  const [answers, bind, change] = useAnswers<DesignerAnswers>({
    scale: scaleChoice("rule"),
    model: modelChoice("taylor"),
    method: "taylor",
    years: "",
    standard: "",
  });
  const plan = useMemo(() => designerPlan(answers), [answers]);
  const evaluation = useOutcome(plan, true);
  const unedited = useMemo(() => rulesOf(answers.scale), [answers.scale]);
  const rules = answers.edited ?? unedited;
  const fair = evaluation.isCurrent ? evaluation.outcome?.shown(FAIR) : undefined;
  return (
    <Wizard
      evaluation={evaluation}
      digest={evaluation.outcome && digestOf(evaluation.outcome)}
      waitingFor={!plan && (rules ? waitingForModel(answers.model) : WAITING_FOR_SCALE)}
    >
      <Group title="Scale" name="scale">
        {answers.edited ? <p className="hint">The grid now holds the rules.</p> : <ScaleFields {...bind("scale")} />}
      </Group>
      <ModelField title="Portfolio" withClasses {...bind("model")} />
      <Group title="Relativities">
        <SelectField label="Method" options={METHODS} {...bind("method")} />
        <Row>
          <TextField label="Years since entry" hint="Empty: steady state." {...bind("years")} />
          <TextField label="Standard level" hint="Optional: 100 there." {...bind("standard")} />
        </Row>
      </Group>
      {rules && (
        <Group title="Rules" name="edited">
          <RulesGrid table={rules} onChange={(edited) => change({ edited })} />
          <Row>
            <Button
              size="small"
              disabledFocusable={!fair}
              onClick={() =>
                fair &&
                change({
                  edited: withPremiums(
                    rules,
                    fair.slice(1).map((row) => row[2]),
                  ),
                })
              }
            >
              Use fair premiums
            </Button>
            <Button size="small" disabledFocusable={!answers.edited} onClick={() => change({ edited: undefined })}>
              Discard edits
            </Button>
          </Row>
        </Group>
      )}
    </Wizard>
  );
}
