import type { ReactElement } from "react";
import type { Node } from "../../plan/plan.js";
import { Message } from "../../ui/status.js";
import { nodeHasClasses, NO_TARIFF } from "./model.js";

/** Warns that a model has no a priori classes. */
export function TariffNote({ model }: { model?: Node }): ReactElement | null {
  return model && nodeHasClasses(model) === false ? (
    <Message intent="warning">{NO_TARIFF} Fit yours in the Tariff wizard, and its classes are offered here.</Message>
  ) : null;
}
