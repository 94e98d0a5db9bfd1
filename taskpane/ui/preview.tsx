/** The outcome of a plan: its charts, then its tables. */
import type { ReactElement } from "react";
import type { Outcome } from "../plan/evaluate.js";
import { ChartView } from "./chart.js";
import { ResultTable } from "./result-table.js";
import { Message } from "./status.js";

/** The first sentence is the answer, and the others qualify it. */
export function Answer({ sentences, isStale }: { sentences: string[]; isStale?: boolean }): ReactElement {
  return (
    <div className={isStale ? "answer stale" : "answer"} role="status">
      {sentences.map((sentence, i) => (
        <p key={i}>{sentence}</p>
      ))}
    </div>
  );
}

export function Preview({ outcome }: { outcome: Outcome }): ReactElement {
  return (
    <>
      {outcome.charts.map((chart, i) => (
        <ChartView key={i} chart={chart} outcome={outcome} />
      ))}
      {outcome.sections.map((section) => (
        <details key={section.title} className="section" open={!section.folded}>
          <summary>{section.title}</summary>
          <ResultTable section={section} lookup={outcome.lookup} />
        </details>
      ))}
      {outcome.leftOut.map(({ title, reason }) => (
        <Message key={title} intent="warning">
          <b>{title}</b> is left out. {reason}
        </Message>
      ))}
    </>
  );
}
