/** Prints figures as rows of Markdown tables, and remembers whether any missed its target. */

export function section(title: string, ...columns: string[]): void {
  console.log(`\n## ${title}\n\n| ${[...columns, "Met"].join(" | ")} |\n|${"---|".repeat(columns.length + 1)}`);
}

/** @param met Undefined where there is no target, or nothing to compare with. */
export function line(cells: string[], met?: boolean): void {
  console.log(`| ${[...cells, met === undefined ? "" : met ? "yes" : "NO"].join(" | ")} |`);
  if (met === false) process.exitCode = 1;
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${Number(milliseconds.toPrecision(2))} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}
