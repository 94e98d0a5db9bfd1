/** Takes portfolio data from a range, a table or a CSV file, and shows what was read. */
import { Button } from "@fluentui/react-components";
import { useEffect, useRef, useState, type ReactElement } from "react";
import type { ColumnSummary } from "../../functions/cells/data/describe.js";
import { brief, counted } from "../../src/errors.js";
import { describeOrigin, readFileData, readRangeData, type Dataset } from "../data/dataset.js";
import { remember, useRecent } from "../data/recent.js";
import { usePage, useWorkbook } from "./context.js";
import { RangePicker } from "./range-field.js";
import type { Bound } from "./use-answers.js";
import { useTask } from "./use-task.js";

const KINDS = { number: "numbers", text: "text", date: "dates", mixed: "numbers and some text" };

export function FileButton({
  label,
  text,
  onFile,
}: {
  label: string;
  text: string;
  onFile(file: File): void;
}): ReactElement {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button onClick={() => picker.current?.click()} aria-label={label}>
        {text}
      </Button>
      <input
        ref={picker}
        type="file"
        accept=".csv,.tsv,.txt"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) onFile(file);
          // Choosing the same file again, once it has been saved anew, must read it again.
          target.value = "";
        }}
      />
    </>
  );
}

function Column({ column: { name, kind, levels, missing, missingRows } }: { column: ColumnSummary }): ReactElement {
  const unlisted = missing - missingRows.length;
  return (
    <li>
      <b>{name}</b>: {KINDS[kind]}
      {levels ? `, ${counted(levels, "value")}` : ""}
      {missing > 0 && (
        <details className="missing">
          <summary>No value in {counted(missing, "row")}</summary>
          {missingRows.join(", ")}
          {unlisted > 0 && ` and ${brief(unlisted)} more`}
        </details>
      )}
    </li>
  );
}

function Summary({ dataset: { summary, dialect } }: { dataset: Dataset }): ReactElement {
  const facts = [
    `Header in row ${summary.headerRow}.`,
    dialect && `Separator: ${dialect.separator}. Encoding: ${dialect.encoding}.`,
    summary.passedOver > 0 && `${counted(summary.passedOver, "empty, total or footnote row")} passed over.`,
  ];
  return (
    <details className="summary" open={summary.columns.length <= 12}>
      <summary>
        Read {counted(summary.rows, "row")} and {counted(summary.columns.length, "column")}
      </summary>
      <p>{facts.filter(Boolean).join(" ")}</p>
      <ul>
        {summary.columns.map((column, i) => (
          <Column key={i} column={column} />
        ))}
      </ul>
    </details>
  );
}

/** @param kind Which of the data sets last read it starts from: policy-years, or a list of claims. */
export function DataField({
  kind = "data",
  label,
  hint,
  name,
  value,
  onChange,
}: { label: string; hint: string; kind?: "data" | "claims" } & Bound<Dataset | undefined>): ReactElement {
  const workbook = useWorkbook();
  const task = useTask();
  const { isShown } = usePage();
  const last = useRecent()[kind];
  const [takenOver, setTakenOver] = useState<Dataset>();
  // A long read ends in the form as it then stands, with any columns that were ticked meanwhile.
  const latest = useRef(onChange);
  useEffect(() => {
    latest.current = onChange;
  });
  const take = (dataset: Dataset): void => latest.current(dataset);
  const takeOver = (): void => {
    setTakenOver(last);
    onChange(last);
  };
  useEffect(() => value && remember({ [kind]: value }), [kind, value]);
  useEffect(() => {
    if (isShown && last && !value && !takenOver && !task.progress) takeOver();
  });
  return (
    <>
      <RangePicker
        label={label}
        name={name}
        hint={value && value === takenOver ? "As you read it earlier. If it has changed, choose it again." : hint}
        shown={value ? describeOrigin(value.origin) : ""}
        task={task}
        read={async (range, control) => take(await readRangeData(workbook, range, control))}
      >
        <FileButton
          label={`Open a CSV file for ${label}`}
          text="Open a CSV file"
          onFile={(file) => task.run("Reading the file", async (control) => take(await readFileData(file, control)))}
        />
        {value && last && last !== value && (
          <Button onClick={takeOver}>Use {describeOrigin(last.origin)}, read last</Button>
        )}
      </RangePicker>
      {value && <Summary dataset={value} />}
    </>
  );
}
