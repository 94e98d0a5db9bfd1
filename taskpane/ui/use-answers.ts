/** The answers of a form, and the props that tie a field to one of them. */
import { useState } from "react";

export interface Bound<Value> {
  /** What a plan calls the field, to send an error back to it. */
  name: string;
  value: Value;
  onChange(value: Value): void;
}

export type Binder<Answers> = <Key extends keyof Answers & string>(key: Key) => Bound<Answers[Key]>;

/** Binds the parts of an answer that is itself a record. Their names are "outer.part". */
export function bindParts<Answers>({ name, value, onChange }: Bound<Answers>): Binder<Answers> {
  return (key) => ({
    name: `${name}.${key}`,
    value: value[key],
    onChange: (part) => onChange({ ...value, [key]: part }),
  });
}

export function useAnswers<Answers>(initial: Answers): [Answers, Binder<Answers>, (changes: Partial<Answers>) => void] {
  const [answers, setAnswers] = useState(initial);
  const change = (changes: Partial<Answers>): void => setAnswers((old) => ({ ...old, ...changes }));
  // Each change is made to the latest answers, since reading a range may end long after it began.
  const bind: Binder<Answers> = (key) => ({
    name: key,
    value: answers[key],
    onChange: (value) => setAnswers((old) => ({ ...old, [key]: value })),
  });
  return [answers, bind, change];
}
