/** The form fields. Each shows the error that belongs to it. */
import { Checkbox, Field, Input, Radio, RadioGroup, Select } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import { useFieldError } from "./context.js";
import type { Bound } from "./use-answers.js";

interface Labelled {
  label: string;
  hint?: string;
}

type Options<Value extends string> = { options: readonly (readonly [Value, string])[] };

export function TextField({ label, hint, name, value, onChange }: Labelled & Bound<string>): ReactElement {
  return (
    <Field label={label} hint={hint} validationMessage={useFieldError(name)}>
      <Input value={value} autoComplete="off" onChange={(_, data) => onChange(data.value)} />
    </Field>
  );
}

export function SelectField<Value extends string>({
  label,
  hint,
  name,
  value,
  onChange,
  options,
}: Labelled & Bound<Value> & Options<Value>): ReactElement {
  return (
    <Field label={label} hint={hint} validationMessage={useFieldError(name)}>
      <Select value={value} onChange={(_, data) => onChange(data.value as Value)}>
        {options.map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </Select>
    </Field>
  );
}

export function RadioField<Value extends string>({
  label,
  hint,
  name,
  value,
  onChange,
  options,
}: Labelled & Bound<Value> & Options<Value>): ReactElement {
  return (
    <Field label={label} hint={hint} validationMessage={useFieldError(name)}>
      <RadioGroup value={value} onChange={(_, data) => onChange(data.value as Value)}>
        {options.map(([key, text]) => (
          <Radio key={key} value={key} label={text} />
        ))}
      </RadioGroup>
    </Field>
  );
}

export function CheckField({ label, value, onChange }: Labelled & Bound<boolean>): ReactElement {
  return <Checkbox label={label} checked={value} onChange={(_, data) => onChange(data.checked === true)} />;
}

/** Short fields, side by side. */
export function Row({ children }: { children: ReactNode }): ReactElement {
  return <div className="row">{children}</div>;
}

/** @param name Errors with this name show under the group's title. */
export function Group({
  title,
  name = title,
  children,
}: {
  title: string;
  name?: string;
  children: ReactNode;
}): ReactElement {
  const error = useFieldError(name);
  return (
    <fieldset className="group">
      <legend>{title}</legend>
      {children}
      {error && <Field validationMessage={error} />}
    </fieldset>
  );
}
