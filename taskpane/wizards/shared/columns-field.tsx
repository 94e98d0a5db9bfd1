/** Picks the columns of a model from lists, and shows the formula that they make. */
import { Checkbox, Field } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Dataset } from "../../data/dataset.js";
import { useFieldError } from "../../ui/context.js";
import { Row, SelectField, TextField } from "../../ui/fields.js";
import type { Bound } from "../../ui/use-answers.js";
import { formulaOf, withRole, type Columns, type Role } from "./columns.js";
import { LeftOutField } from "./left-out-field.js";

interface Props extends Bound<Columns> {
  dataset: Dataset;
  /** The label of each role that this model has. */
  roles: Partial<Record<Role, string>>;
}

type RoleProps = Props & { /** The roles that may be left out. */ optional: readonly Role[] };
type FactorProps = Props & { withHistory?: boolean };

const without = (columns: Columns, column: string): Columns => ({
  ...columns,
  terms: columns.terms.filter((term) => term.name !== column),
  history: columns.history.filter((other) => other !== column),
});

export function RoleFields({ dataset, roles, optional, name, value, onChange }: RoleProps): ReactElement {
  const all = dataset.summary.columns;
  const entries = Object.entries(roles) as [Role, string][];
  return (
    <Row>
      {entries.map(([role, label]) => (
        <SelectField
          key={role}
          label={label}
          name={`${name}.${role}`}
          value={value[role] ?? ""}
          options={[
            ["", optional.includes(role) ? "None" : "Choose…"],
            ...all.map((column) => [column.name, column.name] as const),
          ]}
          onChange={(column) => onChange(withRole(without(value, column), role, column))}
        />
      ))}
    </Row>
  );
}

/** The cap on the response. A formula's text has its own. */
export function CapField({
  label = "Cap",
  name,
  value,
  onChange,
}: Bound<Columns> & { label?: string }): ReactElement | null {
  return value.text === undefined ? (
    <TextField
      label={label}
      hint="Optional. A row with more counts as this much."
      name={`${name}.cap`}
      value={value.cap ?? ""}
      onChange={(cap) => onChange({ ...value, cap })}
    />
  ) : null;
}

export function FactorFields({ dataset, roles, withHistory, name, value, onChange }: FactorProps): ReactElement {
  const error = useFieldError(name);
  const all = dataset.summary.columns;
  const entries = Object.entries(roles) as [Role, string][];
  const free = all.filter((column) => entries.every(([role]) => value[role] !== column.name));
  const termOf = (column: string): Columns["terms"][number] | undefined =>
    value.terms.find((term) => term.name === column);
  // Terms keep the order of the columns, whatever the order of the clicks.
  const setTerm = (column: string, isFactor: boolean): void =>
    onChange({
      ...value,
      terms: all.flatMap((other) =>
        other.name === column ? [{ name: column, isFactor }] : (termOf(other.name) ?? []),
      ),
    });
  const pastYears = free.filter((column) => column.kind === "number" && !termOf(column.name));

  return (
    <>
      <fieldset className="checks">
        <legend>Rating factors</legend>
        {free
          .filter((column) => !value.history.includes(column.name))
          .map(({ name: column, kind }, i) => (
            <div key={i}>
              <Checkbox
                label={column}
                checked={Boolean(termOf(column))}
                onChange={(_, { checked }) =>
                  checked ? setTerm(column, kind === "mixed") : onChange(without(value, column))
                }
              />
              {termOf(column) && (kind === "number" || kind === "mixed") && (
                <Checkbox
                  label="as levels"
                  aria-label={`${column} as levels`}
                  checked={termOf(column)?.isFactor}
                  onChange={(_, { checked }) => setTerm(column, checked === true)}
                />
              )}
            </div>
          ))}
      </fieldset>
      {withHistory && pastYears.length > 0 && (
        <details open={value.history.length > 0 || undefined}>
          <summary>Claims before the first row</summary>
          <fieldset className="checks">
            <legend className="hint">Tick a column for each earlier year, the latest first.</legend>
            {pastYears.map(({ name: column }, i) => (
              <div key={i}>
                <Checkbox
                  label={column}
                  checked={value.history.includes(column)}
                  onChange={(_, { checked }) =>
                    onChange(checked ? { ...value, history: [...value.history, column] } : without(value, column))
                  }
                />
                {value.history.includes(column) && (
                  <span className="hint">year -{value.history.indexOf(column) + 1}</span>
                )}
              </div>
            ))}
          </fieldset>
        </details>
      )}
      {value.response && (
        <Field label="Formula" validationMessage={error}>
          {(props) => (
            <output className="code" {...props}>
              {formulaOf(value)}
            </output>
          )}
        </Field>
      )}
    </>
  );
}

export function ColumnsField(props: RoleProps & FactorProps): ReactElement {
  return (
    <>
      <RoleFields {...props} />
      <FactorFields {...props} />
      <LeftOutField {...props} />
    </>
  );
}
