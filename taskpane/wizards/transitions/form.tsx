import { useMemo, type ReactElement } from "react";
import { CheckField, Group, Row, TextField } from "../../ui/fields.js";
import { useAnswers } from "../../ui/use-answers.js";
import { useOutcome } from "../../ui/use-outcome.js";
import { Wizard } from "../../ui/wizard.js";
import { ModelField, WAITING_FOR_MODEL } from "../shared/model-field.js";
import { modelChoice } from "../shared/model.js";
import { ScaleFields, WAITING_FOR_SCALE } from "../shared/scale-field.js";
import { scaleChoice } from "../shared/scale.js";
import { transitionPlan, type TransitionAnswers } from "./plan.js";

export function TransitionsWizard(): ReactElement {
  const [answers, bind] = useAnswers<TransitionAnswers>({
    scale: { ...scaleChoice("rule"), premiums: "" },
    frequency: "0.1",
    years: "10",
    isMixed: false,
    model: modelChoice("hofmann"),
  });
  const plan = useMemo(() => transitionPlan(answers), [answers]);
  const needsScale = answers.scale.source === "range" && !answers.scale.range;
  return (
    <Wizard
      evaluation={useOutcome(plan, true)}
      waitingFor={!plan && (needsScale ? WAITING_FOR_SCALE : WAITING_FOR_MODEL)}
    >
      <Group title="Scale" name="scale">
        <ScaleFields {...bind("scale")} />
      </Group>
      <Group title="Claims">
        <Row>
          <TextField label="Frequency" {...bind("frequency")} />
          <TextField label="Years" {...bind("years")} />
        </Row>
        <CheckField label="Shares for a mixed portfolio" {...bind("isMixed")} />
      </Group>
      {answers.isMixed && <ModelField title="Portfolio" {...bind("model")} />}
    </Wizard>
  );
}
