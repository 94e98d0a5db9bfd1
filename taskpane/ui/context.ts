/** What every part of the pane may ask for: the workbook, and the error of the form that it stands in. */
import { createContext, useContext } from "react";
import type { FieldError } from "../plan/evaluate.js";
import type { Workbook } from "../workbook/workbook.js";

export const WorkbookContext = createContext<Workbook | undefined>(undefined);
export const ErrorContext = createContext<FieldError | undefined>(undefined);

export function useWorkbook(): Workbook {
  return useContext(WorkbookContext) as Workbook;
}

/** The message to show beside this field, if the form's error is its own. */
export function useFieldError(name: string): string | undefined {
  const error = useContext(ErrorContext);
  return error?.field === name ? error.message : undefined;
}
