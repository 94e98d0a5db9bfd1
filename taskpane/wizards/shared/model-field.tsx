import type { ReactElement } from "react";
import { PARAMETERS } from "../../../functions/cells/model.js";
import { Group, Row, SelectField, TextField } from "../../ui/fields.js";
import { RangeField } from "../../ui/range-field.js";
import { partsOf, type Bound } from "../../ui/use-answers.js";
import { FAMILY_NAMES, type ModelChoice } from "./model.js";

const SOURCES = [
  ["range", "A fit or classes in the sheet"],
  ["poisson", FAMILY_NAMES.poisson],
  ["nb", FAMILY_NAMES.nb],
  ["pig", FAMILY_NAMES.pig],
  ["hofmann", FAMILY_NAMES.hofmann],
  ["taylor", "Taylor's ten a priori classes"],
] as const;

export const WAITING_FOR_MODEL = "Select a fit or a table of classes, and press Use selection.";

/** Chooses a claim-count model: typed parameters, a block in the sheet, or a table of a priori classes. */
export function ModelField({ title, ...bound }: { title: string } & Bound<ModelChoice>): ReactElement {
  const bind = partsOf(bound);
  const { source } = bound.value;
  return (
    <Group title={title}>
      <SelectField label="Model" options={SOURCES} {...bind("source")} />
      {source === "range" && (
        <RangeField label="Model range" hint="A fit, or a table headed Frequency, CV and Weight." {...bind("range")} />
      )}
      {source !== "range" && source !== "taylor" && (
        <Row>
          {PARAMETERS[source].map(({ label }) => (
            <TextField key={label} label={label} {...partsOf(partsOf(bind("parameters"))(source))(label)} />
          ))}
        </Row>
      )}
    </Group>
  );
}
