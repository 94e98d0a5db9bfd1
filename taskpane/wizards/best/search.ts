/** The search for the best scale within limits, as calls and as a sheet. The wizard and the guided road share it. */
import type { Cell, Table } from "../../../functions/cells/cell.js";
import { counted } from "../../../src/errors.js";
import { formatNumber, PERCENT } from "../../plan/formats.js";
import {
  call,
  first,
  gathered,
  section,
  typed,
  type Lookup,
  type Node,
  type Operand,
  type Sheet,
} from "../../plan/plan.js";
import { ABOUT } from "../shared/about.js";
import { unchanged } from "../shared/remark.js";
import { numberBeside, recordsOf } from "../shared/results.js";
import { numberInput, typedValue } from "../shared/typed-values.js";

/** The label of each field, by the row of the block `limits` that it fills. */
export const LIMIT_FIELDS = {
  Floor: "Lowest premium",
  Cap: "Highest premium",
  "Least step": "Least step",
  "Most step": "Most step",
  "Most down": "Most levels down",
  "Most up": "Most up for a claim",
  Claims: "Claims told apart",
};

/** Saved runs keep this shape. An empty limit is none. */
export interface SearchChoice {
  levels: string;
  limits: Record<keyof typeof LIMIT_FIELDS, string>;
}

export const STARTING_SEARCH: SearchChoice = {
  levels: "10",
  limits: { Floor: "60", Cap: "200", "Least step": "", "Most step": "20%", "Most down": "", "Most up": "", Claims: "" },
};

export function searchExamples({ limits }: SearchChoice): string[] {
  const labels = { Floor: "the lowest premium", Cap: "the highest premium", "Most step": "the most step" };
  return unchanged("the limits", labels, limits, STARTING_SEARCH.limits);
}

/** The curve goes at least this far, to show what more levels would buy. */
const CURVE_LEVELS = 20;

export interface Search {
  /** The best simple rule for each number of levels. */
  curve: Node;
  /** The best of them within the levels allowed, as its row, and as a scale. */
  ruleRow: Node;
  rule: Node;
  table: Node;
  /** The ACCURACY of the rule, the table and the winner, and of today's scale if there is one. */
  accuracies: { rule: Node; table: Node; winner: Node; today?: Node };
  winner: Node;
  costs: Node;
}

const explained = (accuracy: Table | undefined): number => numberBeside(accuracy, "Explained") ?? -Infinity;
/** A table has only so many claims columns, so a simple rule can beat it. It also wins a tie. */
const tableWins = (table?: Table, rule?: Table): boolean => explained(table) > explained(rule) + 1e-9;

/** @param rated The model, the method and the book. */
export function searchOf(choice: SearchChoice, rated: [Node, Operand, Operand], field: string, today?: Node): Search {
  const [model, ...others] = rated;
  const given = Object.entries(choice.limits).flatMap(([label, text]) =>
    text.trim() ? [[label, typedValue(text)]] : [],
  );
  const limits = given.length ? typed("Limits", given, "block", `${field}.limits`) : undefined;
  const levels = numberInput("Levels allowed", choice.levels, `${field}.levels`);
  const allowed = Number(typedValue(choice.levels));
  const most = allowed < CURVE_LEVELS ? CURVE_LEVELS : levels;
  const curve = call("SCALE_SEARCH", model, most, ...others, limits, undefined, "by levels");
  const table = call("BEST_SCALE", model, levels, ...others, limits);
  // The table comes first, as its errors are those of the levels that the user typed.
  const ruleRow = gathered([table, curve], (_, [header, ...rows]) => {
    const score = (row: Cell[]): number => Number(row[header.indexOf("Explained")]);
    const within = rows.filter((row) => Number(row[header.indexOf("Levels")]) <= allowed);
    return [header, ...within.sort((a, b) => score(b) - score(a)).slice(0, 1)];
  });
  const steps = call("STEP_SCALE", ...[1, 2, 3, 4].map((column) => first(ruleRow, column)));
  const rule = call("BEST_PREMIUMS", steps, ...rated, limits);
  const [ofRule, ofTable] = [rule, table].map((scale) => call("ACCURACY", scale, ...rated));
  const winner = gathered([ofTable, ofRule, table, rule], (a, b, best, simple) => {
    const cells = tableWins(a, b) ? best : simple;
    return cells[0].at(-1) === "Note" ? cells.map((row) => row.slice(0, -1)) : cells;
  });
  const accuracies = { rule: ofRule, table: ofTable, winner: call("ACCURACY", winner, ...rated), today };
  return { curve, ruleRow, rule, table, accuracies, winner, costs: call("LIMIT_COSTS", winner, ...rated, limits) };
}

const percent = (value: Cell | undefined): string => formatNumber(Number(value), "0.0%");

function findings({ accuracies, ruleRow, table, winner, costs }: Search, lookup: Lookup): string[] {
  const [ofRule, ofTable, best, today] = [accuracies.rule, accuracies.table, accuracies.winner, accuracies.today].map(
    (node) => node && lookup(node),
  );
  const [{ Levels, Down, Up, Entry }] = recordsOf(lookup(ruleRow));
  const simple = `-${Down}/+${Up} on ${counted(Number(Levels), "level")}, entering at ${Entry}`;
  const ceiling = numberBeside(best, "Ceiling");
  const binding = recordsOf(lookup(costs)).filter(({ Binds }) => Binds === "yes");
  const prices = binding.map(({ Limit, Cost }) => `${Limit} costs ${formatNumber(100 * Number(Cost), "0.00")} points`);
  const premiums = recordsOf(lookup(winner)).map(({ Premium }) => formatNumber(Number(Premium), "0"));
  return [
    `The best scale within your limits explains ${percent(explained(best))} of the hidden risk` +
      `${Number.isFinite(explained(today)) ? `, and today's ${percent(explained(today))}` : ""}.` +
      `${ceiling === undefined ? "" : ` No scale can pass ${percent(ceiling)}.`}`,
    (tableWins(ofTable, ofRule)
      ? `It is a table of rules. The best simple rule, ${simple}, explains ${percent(explained(ofRule))}.`
      : `It is the simple rule ${simple}. The best table of rules does no better.`) +
      ` The winner's premiums run from ${premiums[0]} to ${premiums.at(-1)}.`,
    ...recordsOf(lookup(table)).flatMap(({ Note }) => (Note ? [`The table of rules: ${Note}`] : [])),
    binding.length ? `Limits that bind: ${prices.join("; ")}.` : "No limit on the premiums binds.",
  ];
}

export function searchSheet(search: Search, name: string): Sheet {
  const { curve, rule, table, accuracies, winner, costs } = search;
  const marks = [accuracies.winner, ...(accuracies.today ? [accuracies.today] : [])];
  const byLevels = gathered([curve, ...marks], (rows, best, today) => [
    ["Levels", "Down", "Up", "Entry", "Best simple rule", "Ceiling", "Today's scale"].slice(0, today ? 7 : 6),
    ...recordsOf(rows).map(({ Levels, Down, Up, Entry, Explained }) => [
      ...[Levels, Down, Up, Entry, Explained],
      numberBeside(best, "Ceiling") ?? "",
      ...(today ? [numberBeside(today, "Explained") ?? ""] : []),
    ]),
  ]);
  const compared = gathered([accuracies.rule, accuracies.table], (simple, best) =>
    ["Explained", "Explained if fair", "Income"].map((label) => [
      label,
      ...[simple, best].map((block) => numberBeside(block, label) ?? ""),
    ]),
  );
  const rules = { format: "General", formats: { Premium: "0.0" } };
  const whole = { Down: "0", Up: "0" };
  return {
    name,
    holds: "values",
    remark:
      "Premiums are 100 at entry. A limit's cost is how much more the same rules would explain without that limit.",
    answer: (lookup) => findings(search, lookup),
    sections: [
      section("The best scale", winner, { ...rules, about: `Premium is 100 at entry. ${ABOUT.moves}` }),
      section("Simple rule beside table", compared, {
        about: ABOUT.accuracy,
        shape: "block",
        headings: ["Hidden risk", "Simple rule", "Table"],
        format: PERCENT,
      }),
      section("What each limit costs", costs, {
        about: "Cost is the further share of the hidden risk that the same rules would explain without the limit.",
        format: PERCENT,
        formats: { Value: "General" },
        glance: ["Limit", "Value", "Binds", "Cost"],
        below: true,
      }),
      section("The best simple rule", rule, {
        ...rules,
        about: `So many levels down for a claim-free year, and up for each claim. ${ABOUT.moves}`,
        folded: true,
      }),
      section("The best table", table, {
        ...rules,
        about: `Each level has moves of its own. ${ABOUT.moves}`,
        folded: true,
        below: true,
      }),
      section("Explained by number of levels", byLevels, {
        about: "The best simple rule for each number of levels, and the share of the hidden risk that it explains.",
        format: PERCENT,
        formats: whole,
        folded: true,
      }),
    ],
    charts: (lookup) => [
      {
        kind: "line",
        title: "What each further level buys",
        xTitle: "Levels",
        yTitle: "Share of hidden risk explained",
        x: { node: byLevels, column: 0 },
        series: (lookup(byLevels)?.[0] ?? [])
          .slice(4)
          .map((title, i) => ({ name: String(title), node: byLevels, column: 4 + i })),
      },
    ],
  };
}
