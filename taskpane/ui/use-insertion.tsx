/** Puts an outcome in the workbook, after asking whenever that would overwrite a cell. */
import { Button } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import { counted, shown } from "../../src/errors.js";
import { newRunId, saveRun, type Recipe, type SavedRun } from "../data/runs.js";
import type { Control } from "../engine/pool.js";
import type { Outcome } from "../plan/evaluate.js";
import { carryOut, prepare, type Insertion } from "../plan/insert.js";
import { isFormula } from "../plan/grid.js";
import { describeMoves } from "../plan/moves.js";
import type { Node } from "../plan/plan.js";
import { describeBox } from "../workbook/address.js";
import type { UserRange } from "../workbook/ranges.js";
import type { Corner } from "../workbook/workbook.js";
import { useWorkbook } from "./context.js";
import { Message, TaskStatus } from "./status.js";
import { useTask, type Task } from "./use-task.js";

export interface Request {
  outcome: Outcome;
  /** By default, a new sheet. */
  at?: Corner;
  /** How to make the outcome again, if it is written as values. */
  recipe?: Recipe;
  /** The run that it takes the place of. */
  replaces?: SavedRun;
}

export interface Inserter {
  task: Task;
  /** `make` may take time itself, as when it reads the data again. */
  insert(make: (control: Control) => Promise<Request>): void;
  /** The progress, the question or the result, to show under the button. */
  status: ReactElement;
}

/** @param onDone Gets the cells at which each node of the plan now stands. */
export function useInsertion(onDone?: (placed: (node: Node) => UserRange | undefined) => void): Inserter {
  const workbook = useWorkbook();
  const task = useTask();
  const [question, setQuestion] = useState<[Request, Insertion, moves?: string]>();
  const [done, setDone] = useState<{ text: string; warnings: string[] }>();

  async function write({ outcome, recipe, replaces }: Request, insertion: Insertion, control: Control): Promise<void> {
    const { layout } = insertion;
    const id = replaces?.id ?? newRunId();
    const warnings = await carryOut(workbook, insertion, `BMS ${id}`, control);
    const isSaved = recipe && (!layout.isLive || replaces);
    if (isSaved)
      await saveRun(
        workbook,
        id,
        recipe,
        layout.filled,
        outcome.sheets.map(({ sheet }) => sheet.name),
      );
    const [first, ...others] = layout.extents;
    const where = `${shown(first.sheet)}${others.length ? ` and ${counted(others.length, "other")}` : ""}`;
    const how = layout.blocks.some(isFormula) ? "" : " as values";
    setDone({
      text: `Inserted on the sheet ${where}${how}${isSaved ? ", with its settings saved for a refresh" : ""}.`,
      warnings: [...warnings, ...(outcome.plan.warning ? [outcome.plan.warning] : [])],
    });
    onDone?.((node) => layout.places.get(node));
  }

  function finish(request: Request, insertion: Insertion, control: Control): Promise<void> {
    const work = (): Promise<void> => write(request, insertion, control);
    return workbook.asOneStep?.(work) ?? work();
  }

  function insert(make: (control: Control) => Promise<Request>): void {
    setQuestion(undefined);
    setDone(undefined);
    task.run("Inserting", async (control) => {
      const request = await make(control);
      const insertion = await prepare(workbook, request.outcome, request.at, request.replaces?.filled);
      if (insertion.occupied.length)
        setQuestion([request, insertion, await describeMoves(workbook, insertion.earlier, insertion.layout)]);
      else await finish(request, insertion, control);
    });
  }

  function overwrite(request: Request, insertion: Insertion): void {
    setQuestion(undefined);
    task.run("Inserting", (control) => finish(request, insertion, control));
  }

  const status = (
    <>
      <TaskStatus task={task} />
      {question && (
        <Message intent="warning">
          <p>
            {question[1].occupied.map(describeBox).join(", ")} {question[1].occupied.length > 1 ? "are" : "is"} not
            empty. Overwriting replaces what stands there, with any changes that you made to it.
          </p>
          {question[2] && (
            <p>
              <b>{question[2]}</b>
            </p>
          )}
          <div className="buttons">
            <Button
              size="small"
              autoFocus
              onClick={() => insert(async () => ({ ...question[0], at: undefined, replaces: undefined }))}
            >
              Use a new sheet
            </Button>
            <Button size="small" onClick={() => overwrite(question[0], question[1])}>
              Overwrite
            </Button>
            <Button size="small" onClick={() => setQuestion(undefined)}>
              Cancel
            </Button>
          </div>
        </Message>
      )}
      {done && (
        <Message intent={done.warnings.length ? "warning" : "success"}>
          {[done.text, ...done.warnings].join(" ")}
        </Message>
      )}
    </>
  );
  return { task, insert, status };
}
