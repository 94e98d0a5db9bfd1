// A row is passed over or a label merged only on firm evidence, and the result says so.
import assert from "node:assert/strict";
import fc from "fast-check";
import { ColumnBuilder } from "../functions/cells/data/column-store.js";
import { describeData } from "../functions/cells/data/describe.js";
import { annotated } from "../functions/cells/notes.js";
import { findTable } from "../functions/cells/table/find.js";
import { gridOf } from "../functions/cells/table/grid.js";
import { BMS } from "../functions/index.js";
import { at, column, near, notes, refuses, total } from "./support/check.js";

const HEADER = ["zone", "age", "expo", "n"];
// prettier-ignore
const ROWS = [
  ["A", "young", 659, 75], ["A", "mid", 633, 79], ["A", "old", 702, 81],
  ["B", "young", 733, 83], ["B", "mid", 716, 67], ["B", "old", 798, 64],
];
const [A, B] = [ROWS.slice(0, 3), ROWS.slice(3)];
const sumOf = (rows, ...labels) => [...labels, ...[2, 3].map((j) => total(rows.map((row) => row[j])))];
const glm = (rows, formula = "n ~ exposure(expo)") => BMS.GLM([HEADER, ...rows], formula);
const plain = (fit) => fit.filter(([label, text]) => label !== "Note" || !text.startsWith("data:"));

function storeOf(table, extra = {}) {
  const columns = table[0].map((_, j) => {
    const builder = new ColumnBuilder(table.length);
    table.forEach((row, i) => builder.set(i, row[j]));
    return builder.finish(table.length);
  });
  return { kind: "columns", height: table.length, columns, firstRow: 1, ...extra };
}

describe("totals", () => {
  const LABELS = [
    "Total",
    "Grand Total",
    "Total général",
    "Gesamtergebnis",
    "Totale complessivo",
    "Total general",
    "Eindtotaal",
    "Portfolio",
    "",
  ];
  const forms = {
    ...Object.fromEntries(
      LABELS.map((label) => [`a last row labelled "${label}"`, [...ROWS, sumOf(ROWS, label, label && "x")]]),
    ),
    "subtotals in the second column": [...A, sumOf(A, "A", "Total"), ...B, sumOf(B, "B", "Total")],
    "a pivot's subtotals and total": [
      ...A,
      sumOf(A, "A Ergebnis", ""),
      ...B,
      sumOf(B, "B Ergebnis", ""),
      sumOf(ROWS, "Gesamtergebnis", ""),
    ],
    "subtotals with no label": [...A, sumOf(A, "A", ""), ...B, sumOf(B, "B", ""), sumOf(ROWS, "", "")],
    "subtotals over their rows": [sumOf(A, "Total A", ""), ...A, sumOf(B, "Total B", ""), ...B],
    margins: [...ROWS, ...[0, 1, 2].map((i) => sumOf([A[i], B[i]], "Sum", A[i][1])), sumOf(ROWS, "Sum", "Sum")],
    "a rounded total": [...ROWS, ["Total", "", 4242, 449]],
    "a total of the claims alone": [...ROWS, ["Total", "", "", 449]],
  };
  for (const [name, rows] of Object.entries(forms)) {
    it(`passes over ${name}, and says so`, () => {
      near(plain(glm(rows)), glm(ROWS), 0);
      assert.match(notes(glm(rows)), new RegExp(`passed over ${rows.length - 6} rows? of totals`));
    });
  }

  it("finds a subtotal far from both ends", () => {
    const rows = Array.from({ length: 900 }, (_, i) => [i < 450 ? "A" : "B", "mid", 0.5, i % 2]);
    assert.match(notes(glm(rows.toSpliced(450, 0, sumOf(rows.slice(0, 450), "A Total", "")))), /\(row 452\)/);
  });

  it("keeps a last row whose claims alone equal the sum of the others", () => {
    for (const formula of ["n ~ exposure(expo)", "n ~ 1"])
      assert.equal(at(glm([...ROWS, ["B", "other", 4000, 449]], formula), "Rows"), 7);
    assert.match(notes(glm([...ROWS, ["B", "other", 4000, 449]], "n ~ 1")), /read row 8 as data/);
  });

  it("keeps a total loss, and a level called Total above a real total", () => {
    const fit = BMS.GLM(
      [
        ["loss", "cost"],
        ["Partial", 370],
        ["Partial", 882],
        ["Partial", 90],
        ["Total", 1400],
      ],
      "cost ~ 1",
      "gamma",
    );
    assert.equal(at(fit, "Rows"), 4);
    assert.match(notes(fit), /read row 5 as data: the label is "Total"/);
    const covers = ROWS.map((row, i) => row.with(1, i % 3 ? "Total" : "Part"));
    assert.equal(notes(glm(covers)), "");
    near(plain(glm([...covers, sumOf(ROWS, "Grand Total", "")])), glm(ROWS), 0);
  });

  it("refuses a total that does not add up, and a bare column that ends in its sum", () => {
    refuses(() => glm([...ROWS, ["Total", "", 4241, 400]]), /row 8: "Total" marks a total, but/);
    refuses(() => glm([...A, ["A Total", "", 9, 9], ...B, ["B Total", "", 9, 9]]), /2 rows \(rows 5, 9\)/);
    refuses(() => BMS.GLM([["n"], [1], [0], [1], [1], [1], [4]], "n ~ 1"), /row 7: it is the sum of the others/);
  });

  it("accounts for every row", () => {
    const row = fc.tuple(fc.integer({ min: 1, max: 900 }), fc.nat(40), fc.boolean(), fc.boolean());
    const groups = fc.array(fc.array(row, { minLength: 2, maxLength: 5 }), { minLength: 2, maxLength: 4 });
    const flags = fc.tuple(fc.boolean(), fc.boolean(), fc.boolean());
    const property = fc.property(groups, flags, (drawn, [subtotals, grand, footnote]) => {
      const [table, data, left] = [[HEADER], [], []];
      drawn.forEach((group, g) => {
        const rows = group.map(([expo, n], i) => [`z${g}`, `a${i}`, expo, n + 1]);
        rows.forEach((cells, i) => {
          if (group[i][2]) table.push(["", "", "", ""]);
          if (group[i][3] && i) left.push(table.length);
          table.push(cells);
        });
        data.push(...rows);
        if (subtotals) table.push(sumOf(rows, `z${g} Total`, ""));
      });
      if (grand) table.push(sumOf(data, "Total général", ""));
      if (footnote) table.push(["Source: the policy system", "", "", ""]);
      const store = storeOf(table, { leftOut: { rows: Int32Array.from(left), columns: ["age"] } });
      const fit = BMS.GLM(store, "n ~ exposure(expo)");
      const reported = total(
        [...notes(fit).matchAll(/(?:passed over|left out) (\d+)/g)].map((match) => Number(match[1])),
      );
      const empty = table.filter((cells) => cells[0] === "").length;
      assert.equal(at(fit, "Rows"), data.length - left.length);
      assert.equal(at(fit, "Rows") + reported, table.length - 1 - empty);
      const { rows, passedOverBy } = describeData(store);
      assert.deepEqual([rows, rows + total(Object.values(passedOverBy))], [at(fit, "Rows"), table.length - 1]);
    });
    fc.assert(property, { numRuns: 60 });
  });
});

describe("the labels and periods of a portfolio", () => {
  const DATA = BMS.SIMULATE(60, 4, 3);
  const change = (j, to) => DATA.map((row, i) => (i ? row.with(j, to(row[j], i)) : row));
  const score = (data) => BMS.SCORE_FIT(data, "claims ~ policy(policy) + period(year)", 6, 2, 2);

  it("refuses a missing mark as an id, and notes one as a level", () => {
    for (const mark of ["NA", "NULL", "\\N", "-", "unknown"])
      refuses(
        () => score(change(0, (id, i) => (i % 100 ? id : mark))),
        /"policy": 2 rows have no value: rows 101, 201/,
      );
    assert.match(
      notes(
        glm(
          ROWS.map((row, i) => (i < 2 ? row.with(1, "NA") : row)),
          "n ~ age",
        ),
      ),
      /"age" has "NA" in 2 rows/,
    );
  });

  it("notes ids and levels that are merged for their case", () => {
    assert.match(notes(score(change(0, (id, i) => (i === 1 ? id.toLowerCase() : id)))), /"p1" as "P1"/);
    assert.match(notes(glm(ROWS.with(0, ROWS[0].with(0, "a")), "n ~ zone")), /"a" as "A"/);
  });

  it("reads an id with an exponent, unless it has lost digits", () => {
    const ids = (written) => change(0, (id, i) => (i === 1 ? written : 99999 + Number(id.slice(1))));
    near(plain(score(ids("1e+05"))), score(DATA), 0);
    assert.match(notes(score(ids("1e+05"))), /"1e\+05" as 100000/);
    refuses(() => score(ids("1.23457E+11")), /has lost its last digits/);
  });

  it("orders months by their year, as text and as numbers", () => {
    const months = ["07.2019", "01.2020", "10.2020", "02.2021"];
    for (const form of [String, Number, (text) => Number(text.replace(".", ""))]) {
      const fit = score(change(1, (year) => form(months[year - 2021])));
      near(plain(fit), score(DATA), 0);
      assert.match(notes(fit), /read as month 7 of 2019/);
    }
    near(score(change(1, (year) => months.with(0, "2019-07-01")[year - 2021])), score(DATA), 0);
    near(score(change(1, (year) => 42005 + year - 2021)), score(DATA), 0);
    refuses(() => score(change(1, (year) => [2022.2, 2022.5, 2022.8, 2022.11][year - 2021])), /may be a month/);
  });

  it("reads numbers and bands as a factor, unless they overlap", () => {
    const banded = (bands) =>
      glm(
        ROWS.map((row, i) => row.with(1, bands[i % bands.length])),
        "n ~ age",
      );
    for (const bands of [
      [0, 1, 2, 3, "4-6", "7+"],
      ["<18", 18, 19, 20, 21, "22 et plus"],
      [0, "1-2", "3+"],
    ]) {
      assert.equal(banded(bands).filter(([label]) => label.startsWith("age=")).length, bands.length);
      assert.match(notes(banded(bands)), /numbers and bands/);
    }
    refuses(() => banded([1, 2, 5, "4-6"]), /"4-6" is not a number/);
  });

  it("counts the rows that have a fault", () => {
    const faults = [
      [6, -1],
      [6, "x"],
      [6, { type: "Error", basicValue: "#REF!" }],
      [1, "spring"],
      [1, 0],
      [2, 0],
    ];
    const fit = (data) => BMS.GLM(data, "claims ~ zone + exposure(exposure) + policy(policy) + period(year)");
    for (const [j, value] of faults)
      refuses(
        () => fit(change(j, (cell, i) => (i % 80 ? cell : value))),
        /row 81, .* 3 rows have such a fault: 81, 161, 241\./,
      );
    refuses(() => fit([...DATA, DATA[1], DATA[7]]), /in row 2\. 2 rows have such a fault: 242, 243/);
    refuses(() => glm(ROWS.map((row) => row.with(2, 0))), /exposure is 0.* 6 rows have/);
  });

  it("passes on a store's notes, and leaves out the rows chosen", () => {
    const table = [HEADER, ...ROWS.with(1, ROWS[1].with(2, ""))];
    const leftOut = { rows: Int32Array.of(2), columns: ["expo"] };
    const store = storeOf(table, { notes: ["The file has row names."], leftOut });
    const fit = BMS.GLM(store, "n ~ exposure(expo)");
    near(plain(fit), glm(ROWS.toSpliced(1, 1)), 0);
    assert.match(notes(fit), /row names\. data: left out 1 row with no value in "expo" \(row 3\)/);
    assert.deepEqual(
      BMS.PREDICT(fit, store).map(([cell]) => cell === ""),
      [false, true, false, false, false, false],
    );
    const all = storeOf(table.slice(0, 3), { leftOut: { ...leftOut, rows: Int32Array.of(1, 2) } });
    refuses(() => BMS.GLM(all, "n ~ 1"), /every row is left out/);
  });
});

describe("Notes on a result", () => {
  const data = [HEADER, ...ROWS, sumOf(ROWS, "Total", "")];

  it("stand in a fit's summary, at the end of a block, and in a table's last column", () => {
    const fit = BMS.GLM(data, "n ~ zone + exposure(expo)");
    assert.equal(fit[fit.findIndex(([label]) => label === "Term") - 1][0], "Note");
    assert.equal(BMS.OVERDISPERSION(data, "n ~ exposure(expo)", "poisson").at(-1)[0], "Note");
    assert.match(column(BMS.TARIFF(fit, data), "Note")[0], /passed over 1 row/);
    near(BMS.PREDICT(fit, data), BMS.PREDICT(plain(fit), [HEADER, ...ROWS]), 0);
    assert.deepEqual(
      annotated(
        [
          ["Rank", "AIC", "Note"],
          [1, 2, "Old."],
        ],
        ["New."],
      )[1],
      [1, 2, "Old. New."],
    );
  });

  it("do not stop the next function", () => {
    const scale = BMS.SCALE(4, 1, 2, 2, [80, 100, 120, 150]);
    const uses = [
      [BMS.TRANSITION(scale, 0.1), BMS.STATIONARY],
      [scale, (table) => BMS.SCALE_METRICS(table, 0.1)],
      [BMS.COUNTS([0, 0, 0, 0, 1, 3]), BMS.NB_FIT],
      [BMS.COUNTS([0, 0, 0, 0, 1, 3], [1, 1, 0.5, 1, 1, 1]), BMS.NB_FIT],
      [BMS.MODEL("nb", 1, 10), (model) => BMS.POSTERIOR(model, 1, 1)],
      [BMS.OPEN_BOOK(0.1), (book) => BMS.STATIONARY(scale, 0.1, book)],
      [BMS.STATIONARY(scale, 0.1), (start) => BMS.TRANSIENT(scale, 0.1, 2, start)],
    ];
    for (const [result, use] of uses) near(use(annotated(structuredClone(result), ["Said."])), use(result), 0);
  });
});

describe("finding a table", () => {
  const synonyms = { level: ["level", "class"], premium: ["premium", /^premium\b/], claims: [/^\d\+?$/] };
  const table = [
    ["Tariff", "", "", "", ""],
    ["Class", "Premium old", "Premium", "After claims", ""],
    ["", "", "", "0", "1+"],
    ["a", 70, 50, "a", "b"],
    ["b", 90, 80, "a", "b"],
  ];

  it("joins two rows of header, prefers the best synonym, and turns a table that lies on its side", () => {
    for (const isTurned of [false, true]) {
      const cells = isTurned ? table[0].map((_, j) => table.map((row) => row[j])) : table;
      const found = findTable(gridOf(cells), { synonyms, mayBeTransposed: true });
      assert.deepEqual(found.header.columns, { level: [0], premium: [2], claims: [3, 4] });
      assert.deepEqual([[...found.rows], found.position(3, 2)], [[3, 4], isTurned ? [2, 3] : [3, 2]]);
    }
  });
});
