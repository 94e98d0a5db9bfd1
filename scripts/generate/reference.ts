/** The function reference, as Markdown. */
import { describeResult, signature, type Description, type Parameter } from "../../functions/description.js";
import { CATALOGUE } from "../../generated/catalogue.js";

const escaped = (text: string): string => text.replace(/[\\*<|~]/g, "\\$&");

function parameterRow({ name, description, optional, words }: Parameter): string {
  const choices = words && !words.every((word) => description.includes(word)) ? ` One of: ${words.join(", ")}.` : "";
  return `| ${optional ? `[${name}]` : name} | ${escaped(description)}${choices} |`;
}

function entry(item: Description): string {
  return [
    `### ${item.name}`,
    `\`${signature(item)}\``,
    escaped(`${item.summary} ${item.details}`.trim()),
    ["| Argument | Meaning |", "| --- | --- |", ...item.parameters.map(parameterRow)].join("\n"),
    `\`\`\`\n${item.example}\n\`\`\``,
    describeResult(item),
  ].join("\n\n");
}

export function referencePage(): string {
  const all = Object.values(CATALOGUE);
  const families = [...new Set(all.map(({ family }) => family))].map((family) => ({
    family,
    members: all.filter((item) => item.family === family),
  }));
  const contents = families.map(
    ({ family, members }) =>
      `- **${family}:** ${members.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(", ")}`,
  );
  const parts = [
    "<!-- Written by `npm run docs` from the JSDoc in functions/. Edit that, and not this page. -->",
    "# Functions",
    "An argument in [brackets] may be left out. [Data and limits](data.md) gives the layouts of models, scales and " +
      "formulas. The examples use English separators: where Excel wants semicolons between arguments, change them.",
    contents.join("\n"),
    ...families.flatMap(({ family, members }) => [`## ${family}`, ...members.map(entry)]),
  ];
  return `${parts.join("\n\n")}\n`;
}
