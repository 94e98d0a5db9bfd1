/** Which scale does best, in the actuary's words. */
import type { Table } from "../../../functions/cells/cell.js";
import { formatNumber } from "../../plan/formats.js";
import { inWords } from "../shared/remark.js";
import { numberBeside } from "../shared/results.js";

export function comparisonFindings(scales: { name: string; accuracy?: Table }[]): string[] {
  const leads = {
    Explained: "Hidden risk explained, the best first:",
    "Explained if fair": "The same with fair premiums:",
    Income: "Income over claims:",
  };
  return Object.entries(leads).flatMap(([label, lead]) => {
    const ranked = scales
      .flatMap(({ name, accuracy }) => {
        const share = numberBeside(accuracy, label);
        return share === undefined ? [] : [{ name, share }];
      })
      .sort((a, b) => b.share - a.share)
      .map(({ name, share }) => `${formatNumber(share, "0.0%")} for ${name}`);
    return ranked.length ? [`${lead} ${inWords(ranked)}.`] : [];
  });
}
