/** Inserts the worked examples. */
import type { ReactElement } from "react";
import { evaluate } from "../plan/evaluate.js";
import { Tile } from "../ui/tile.js";
import { useInsertion } from "../ui/use-insertion.js";
import { EXAMPLES } from "../wizards/examples.js";

export function ExamplesPage(): ReactElement {
  const { insert, status, task } = useInsertion();
  return (
    <>
      <div className="stack tight">
        <p className="hint">Each goes on a new sheet, as live formulas.</p>
        {Object.values(EXAMPLES).map(({ title, purpose, plan }) => (
          <Tile
            key={title}
            title={title}
            purpose={purpose}
            onClick={() => task.progress ?? insert(async (control) => ({ outcome: await evaluate(plan(), control) }))}
          />
        ))}
      </div>
      <footer className="stack tight">{status}</footer>
    </>
  );
}
