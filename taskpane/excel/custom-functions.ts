/** What every custom function does when Excel calls it. */
import type { FunctionName } from "../../generated/catalogue.js";
import { answerFormula } from "../engine/formulas.js";

export async function answer(
  name: FunctionName,
  inputs: unknown[],
  invocation?: CustomFunctions.Invocation | CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  const cancel = new AbortController();
  if (invocation && "onCanceled" in invocation) invocation.onCanceled = () => cancel.abort();
  const result = await answerFormula(name, inputs, invocation?.address || undefined, cancel.signal);
  // Only #VALUE! and #N/A show their message, and a plain Error loses it.
  if (typeof result === "string") throw new CustomFunctions.Error(CustomFunctions.ErrorCode.invalidValue, result);
  return result;
}
