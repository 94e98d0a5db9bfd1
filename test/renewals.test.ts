// Real policies through a scale, against plain row-by-row code, closed forms and simulation.
import assert from "node:assert/strict";
import fc from "fast-check";
import { readCsv } from "../functions/cells/data/csv.js";
import { BMS } from "../functions/index.js";
import { at, column, near, notes, refuses, relativelyNear, total } from "./support/check.js";
import { anyScale, records, samplers, shuffled } from "./support/samples.js";

const ROLES = "exposure(e) + policy(id) + period(t)";
const SCALE = BMS.SCALE(6, 1, 2, 3, [60, 80, 100, 120, 150, 200]);
const OTHER = BMS.SCALE(4, 1, 1, 2, [85, 100, 110, 140]);
const NO_ENTRY = SCALE.map((row) => row.map((cell) => (cell === "x" ? "" : cell)));
const RATES = { A: 0.1, B: 0.35 };

/** A typed fit, with the frequencies of RATES. */
const typed = (model, rows = [], roles = ROLES, rates = RATES) => [
  ["Model", model],
  ["Formula", `n ~ zone + ${roles}`],
  ...rows,
  ["Term", "Estimate"],
  ["Intercept", 0],
  ...Object.entries(rates).map(([zone, rate]) => [`zone=${zone}`, Math.log(rate)]),
];
const mvnb = (kappa, rates = RATES) => typed("mvnb", [["Kappa", kappa]], ROLES, rates);
const [POISSON, MVNB] = [typed("poisson"), mvnb(1.5)];
const table = (...rows) => [["id", "t", "zone", "e", "n"], ...rows];

/** Policies that come late, lapse, skip years, change zone and have rows with no exposure, in no order. */
function untidy(policies, seed) {
  const { uniform, gamma, poisson } = samplers(seed);
  const rows = [];
  for (let p = 0; p < policies; p++) {
    const risk = gamma(1.5, 1.5);
    for (let t = 2015 + Math.floor(4 * uniform()); t <= 2021 && uniform() > 0.08; t += uniform() < 0.1 ? 2 : 1) {
      const [zone, e] = [uniform() < 0.2 !== (p % 2 === 0) ? "A" : "B", uniform() < 0.1 ? 0 : 0.3 + 0.7 * uniform()];
      rows.push([`p${p}`, t, zone, e, poisson(risk * e * RATES[zone])]);
    }
  }
  return shuffled(table(...rows));
}
const DATA = untidy(300, 1);

const rowOf = (scale, level) => scale.find((row) => row[0] === level);
const step = (scale, level, claims) => rowOf(scale, level)[Math.min(3 + claims, scale[0].length - 1)];

function plainWalk(scale, data) {
  const policies = new Map();
  for (const row of records(data).sort((a, b) => a.t - b.t)) {
    const policy = policies.get(row.id) ?? { id: row.id, level: scale.find((cells) => cells[2] === "x")[0], rows: [] };
    policy.rows.push({ ...row, held: policy.level, mean: row.e * RATES[row.zone] });
    if (row.e > 0) policy.level = step(scale, policy.level, row.n);
    policies.set(row.id, Object.assign(policy, { last: row.t, tariff: RATES[row.zone] }));
  }
  const [all, end] = [[...policies.values()], Math.max(...column(data, "t"))];
  return { all, inForce: all.filter(({ last }) => last === end) };
}
const sumOf = (rows, key) => total(rows.map((row) => row[key]));
const byId = (rows) => [...rows].sort((a, b) => (a[0] < b[0] ? -1 : 1));

function plainRenewal(scale, data) {
  const { inForce } = plainWalk(scale, data);
  const premium = ({ level }) => rowOf(scale, level)[1];
  const balance = sumOf(inForce, "tariff") / total(inForce.map((p) => p.tariff * premium(p)));
  return byId(inForce.map((p) => [p.id, p.level, premium(p), p.tariff, p.tariff * premium(p) * balance]));
}

describe("BACKTEST", () => {
  it("agrees with plain code on any scale", () =>
    fc.assert(
      fc.property(anyScale(), (scale) => {
        const { all } = plainWalk(scale, DATA);
        const rows = all.flatMap((policy) => policy.rows);
        const balance = sumOf(rows, "n") / total(rows.map((row) => row.mean * rowOf(scale, row.held)[1]));
        const result = BMS.BACKTEST(scale, POISSON, DATA);
        scale.slice(1).forEach(([level, premium], i) => {
          const here = (some, key) => total(some.map((row) => (row.held === level ? row[key] : 0)));
          const [e, n, mean] = ["e", "n", "mean"].map((key) => here(rows, key));
          const squares = total(all.map((p) => (here(p.rows, "n") - (n / mean) * here(p.rows, "mean")) ** 2));
          const margin = (1.959963984540054 * Math.sqrt(squares)) / mean;
          const judged = e ? [n / mean, Math.max(0, n / mean - margin), n / mean + margin] : ["", "", ""];
          near(result[i + 1].slice(0, 8), [level, e, n, mean, ...judged, premium * balance], 1e-9);
        });
      }),
      { numRuns: 15 },
    ));

  it("covers the true relativities about 95% of the time", () => {
    const classes = BMS.PORTFOLIO(Object.values(RATES), Math.sqrt(1 / 1.5), [1, 1]);
    const truth = column(BMS.RELATIVITIES(OTHER, classes, "taylor", [0, 1, 2, 3, 4]), "Relativity");
    const { gamma, poisson } = samplers(7);
    let covered = 0;
    for (let run = 0; run < 150; run++) {
      const rows = table();
      for (let p = 0; p < 1000; p++) {
        const [zone, risk] = [p % 2 ? "A" : "B", gamma(1.5, 1.5)];
        for (let t = 1; t <= 5; t++) rows.push([p, t, zone, 1, poisson(risk * RATES[zone])]);
      }
      const result = BMS.BACKTEST(OTHER, POISSON, rows).slice(1);
      covered += result.filter((row, i) => row[5] <= truth[i] && truth[i] <= row[6]).length;
    }
    // Three standard errors of a share of 600.
    near(covered / 600, 0.95, 0.027);
  });

  it("needs no premiums, and marks the intervals that say nothing", () => {
    const data = table(["a", 1, "A", 1, 1], ["a", 2, "A", 1, 1], ["b", 1, "A", 1, 0], ["b", 2, "A", 1, 0]);
    const result = BMS.BACKTEST(BMS.SCALE(6, 1, 2, 3), POISSON, data);
    assert.deepEqual(result[1], [1, 0, 0, 0, "", "", "", "", ""]);
    assert.deepEqual(column(result, "Charged"), Array(6).fill(""));
    assert.match(at(result, 2, "Note"), /no claim/);
    assert.match(at(result, 5, "Note"), /one policy/);
    assert.equal(at(result, 3, "Note"), "");
  });
});

describe("RENEW, IMPACT and POLICY_IMPACT", () => {
  it("agree with plain code on any two scales", () =>
    fc.assert(
      fc.property(anyScale(), anyScale(), (old, proposed) => {
        const [before, after] = [plainRenewal(old, DATA), plainRenewal(proposed, DATA)];
        near(byId(BMS.RENEW(old, POISSON, DATA).slice(1)), before, 1e-12);
        const changes = before.map((row, i) => after[i][4] / row[4] - 1);
        const listed = before.map(([id, level, , m, charge], i) => [
          id,
          m,
          level,
          charge,
          after[i][1],
          after[i][4],
          changes[i],
        ]);
        near(byId(BMS.POLICY_IMPACT(old, proposed, MVNB, DATA).slice(1)), listed, 1e-12);
        const impact = BMS.IMPACT(old, proposed, POISSON, DATA);
        const summary = [total(changes.map(Math.abs)) / changes.length, Math.min(...changes), Math.max(...changes)];
        near(
          ["Mean absolute change", "Largest fall", "Largest rise"].map((label) => at(impact, label)),
          summary,
          1e-12,
        );
        const edges = [-1, -0.2, -0.1, -0.05, 0.05, 0.1, 0.2, Infinity];
        impact.slice(4).forEach((row, i) => {
          const band = changes.filter((change) => change > edges[i] && change < edges[i + 1]);
          near(
            row.slice(1),
            [band.length, band.length / changes.length, band.length ? total(band) / band.length : ""],
            1e-12,
          );
        });
      }),
      { numRuns: 15 },
    ));

  it("put a change on an edge in the band nearer 0", () => {
    const data = table(["a", 1, "A", 1, 0], ["b", 1, "A", 1, 1]);
    const impact = BMS.IMPACT(BMS.SCALE(2, 1, 1, 1, [100, 100]), BMS.SCALE(2, 1, 1, 1, [80, 120]), POISSON, data);
    assert.deepEqual(column(impact.slice(3), "Policies"), [0, 1, 0, 0, 0, 1, 0]);
  });

  it("turn claims into money, and read the pane's columns as they read rows", () => {
    const store = readCsv(new TextEncoder().encode(DATA.map((row) => row.join(",")).join("\n")));
    const scaled = (result, columns) =>
      result.map((row, i) => row.map((cell, j) => (i && columns.includes(j) ? 2500 * cell : cell)));
    relativelyNear(BMS.RENEW(SCALE, MVNB, store, null, 2500), scaled(BMS.RENEW(SCALE, MVNB, DATA), [3, 4]), 1e-13);
    const [list, years] = [BMS.POLICY_IMPACT(SCALE, OTHER, MVNB, DATA), BMS.PROJECTION(SCALE, MVNB, DATA, 3)];
    relativelyNear(BMS.POLICY_IMPACT(SCALE, OTHER, MVNB, store, null, 2500), scaled(list, [1, 3, 5]), 1e-13);
    relativelyNear(BMS.PROJECTION(SCALE, MVNB, store, 3, null, 2500), scaled(years, [1, 2]), 1e-13);
  });

  const history = typed(
    "mvnb",
    [
      ["Kappa", 2],
      ["Portfolio frequency", 0.2],
    ],
    `${ROLES} + history(h1, h2) + experience(x)`,
  );
  const past = [
    ["id", "t", "zone", "e", "n", "h1", "h2", "x", "level"],
    ["a", 2, "A", 1, 0, "", "", "", ""],
    ["a", 1, "A", 1, 0, 2, 0, 2, 1],
    ["b", 2, "B", 1, 0, 1, "", 1, "6"],
    ["c", 2, "B", 1, 0, 0, 0, 9, 4],
  ];

  it("walk a policy's history first, unless a column gives the level of its first row", () => {
    const result = BMS.RENEW(SCALE, history, past);
    assert.deepEqual(column(result, "Level"), [4, 4, 1]);
    assert.match(column(result, "Note")[0], /earn no bonus: 1 policy/);
    assert.deepEqual(column(BMS.RENEW(NO_ENTRY, history, past, "level"), "Level"), [1, 5, 3]);
    const both = BMS.POLICY_IMPACT(SCALE, SCALE, history, past, "Level");
    assert.deepEqual(
      [column(both, "Old level"), column(both, "New level")],
      [
        [1, 5, 3],
        [4, 4, 1],
      ],
    );
  });

  it("project the claims that the fit itself expects after a history", () => {
    const claims = total(column(BMS.NEXT_PREMIUM(history, past), "Premium"));
    relativelyNear(at(BMS.PROJECTION(SCALE, history, past, 1), 1, "Claims"), claims, 1e-13);
  });

  it("take a last row with no claim count as next year's, and say so", () => {
    const data = table(["a", 1, "A", 1, 1], ["a", 2, "B", 1, ""], ["b", 1, "A", 1, 0]);
    const result = BMS.RENEW(SCALE, POISSON, data);
    near(
      result.slice(1).map((row) => row.slice(0, 5)),
      [["a", 5, 150, 0.35, 0.35]],
      1e-14,
    );
    assert.match(at(result, "a", "Note"), /no claim count yet.*1 row/);
    assert.match(notes(BMS.IMPACT(SCALE, OTHER, POISSON, data)), /no claim count yet/);
    assert.equal(total(column(BMS.BACKTEST(SCALE, POISSON, data), "Exposure")), 2);
  });
});

describe("policies in force", () => {
  const dated = (periods) => table(...periods.map((t, i) => [`p${i}`, t, "A", 1, 0]));
  const cases = {
    years: [2019, 2020, 2021, 2021],
    "Excel dates": [44000, 44196, 44197, 44561],
    "date text": ["2019-06-01", "2020-12-31", "2021-01-01", "2021-12-31"],
    "days first": ["01/06/2019", "15/03/2020", "16/03/2020", "15/03/2021"],
    "month ends": ["2023-02-28", "2024-02-29", "2024-03-31", "2025-02-28"],
    quarters: ["2020Q1", "2020Q3", "2020Q4", "2021Q3"],
    "months as numbers": [202001, 202006, 202007, 202106],
    "dates as numbers": [20200101, 20200615, 20200616, 20210615],
    "underwriting years": ["2010/11", "2011/12", "2012/13", "2012/13"],
  };
  for (const [name, periods] of Object.entries(cases)) {
    it(`are the same for every function, with ${name}`, () => {
      const data = dated(periods);
      const next = BMS.NEXT_PREMIUM(MVNB, data);
      assert.deepEqual([column(next, "Last period"), column(next, "In force")], [periods, ["no", "no", "yes", "yes"]]);
      assert.deepEqual(BMS.NEXT_PREMIUM(MVNB, data, "in force"), [next[0], ...next.slice(3)]);
      assert.deepEqual(column(BMS.RENEW(SCALE, MVNB, data), "Policy"), ["p2", "p3"]);
      assert.equal(at(BMS.BOOK_OF(data, `n ~ ${ROLES}`), "Renewals"), 2);
    });
  }

  it("are unknown without periods, or where days and months may be swapped", () => {
    const timeless = typed("mvnb", [["Kappa", 2]], "policy(id)");
    assert.deepEqual(BMS.NEXT_PREMIUM(timeless, DATA)[1].slice(4), ["", ""]);
    refuses(() => BMS.NEXT_PREMIUM(timeless, DATA, "in force"), /needs period\(column\)/);
    refuses(() => BMS.RENEW(SCALE, MVNB, dated(["02/01/2020", "01/02/2021"])), /row 2.*twelve months or not/);
  });
});

describe("BOOK_OF", () => {
  const bookOf = (...rows) => BMS.BOOK_OF(table(...rows.map(([id, t]) => [id, t, "A", 1, ""])), `n ~ ${ROLES}`);

  it("counts the rows whose policy has no later row", () => {
    const rows = records(DATA);
    const earlier = rows.filter(({ t }) => t < 2021);
    const lapsed = earlier.filter(({ id, t }) => !rows.some((other) => other.id === id && other.t > t));
    const book = BMS.BOOK_OF(DATA, `n ~ zone + ${ROLES}`);
    assert.equal(at(book, "Lapse"), lapsed.length / earlier.length);
    assert.match(notes(book), /more than a year after.*not as a lapse/);
    assert.deepEqual(BMS.STATIONARY(SCALE, 0.1, book), BMS.STATIONARY(SCALE, 0.1, BMS.OPEN_BOOK(at(book, "Lapse"))));
  });

  it("says when the rate is not a yearly one, or there is none", () => {
    const halves = [
      ["a", "2020-01-01"],
      ["a", "2020-07-01"],
      ["b", "2022-01-01"],
    ];
    assert.match(notes(bookOf(...halves)), /1 row comes less than a year after/);
    const renewal = BMS.RENEW(SCALE, POISSON, table(...halves.map((row) => [...row, "A", 0.5, 0])));
    assert.match(at(renewal, "b", "Note"), /Each row is one move/);
    assert.match(notes(bookOf(["a", 1], ["b", 2])), /No policy is ever renewed/);
    refuses(() => bookOf(["a", 1], ["b", 1]), /^data: all its rows are of one period/);
    refuses(() => bookOf(["a", "2020-01-01"], ["b", "2020-09-01"]), /within twelve months/);
    refuses(() => bookOf(["a", 1], ["a", 2]), /no policy in it ever lapses/);
    refuses(() => BMS.BOOK_OF(DATA, "n ~ policy(id)"), /^formula: .*needs period/);
  });
});

describe("PORTFOLIO_OF", () => {
  const { normal, uniform } = samplers(3);
  const rows = [
    ["x", "zone", "e"],
    ...Array.from({ length: 400 }, (_, i) => [normal(), i % 20 ? "A" : "B", uniform()]),
  ];
  const fit = (tau) => [
    ["Model", "nb2"],
    ["Formula", "n ~ x + zone + exposure(e)"],
    ["Tau", tau],
    ["Term", "Estimate"],
    ["Intercept", -2.2],
    ["x", 0.8],
    ["zone=A", 0],
    ["zone=B", -30],
  ];
  const [rates, weights] = [BMS.PREDICT(fit(1), rows, "annual").flat(), column(rows, "e")];
  const values = (model, label) => model.filter((row) => row[0].startsWith(`${label} `)).map((row) => row[1]);

  for (const tau of [0, 0.1, 1]) {
    it(`keeps shares and relativities within 0.1% with few classes, for a variance of ${tau}`, () => {
      const [merged, whole] = [BMS.PORTFOLIO_OF(fit(tau), rows), BMS.PORTFOLIO(rates, Math.sqrt(tau), weights)];
      assert.ok(values(merged, "CV").length <= (tau ? 32 : 100));
      for (const scale of [SCALE, BMS.PRESET("belgium"), BMS.SCALE(20, 1, 1, 10)]) {
        for (const book of [null, [1, 2, 10], BMS.OPEN_BOOK(0.1)]) {
          const [ours, truth] = [merged, whole].map((model) => BMS.RELATIVITIES(scale, model, "taylor", book));
          for (const name of ["Share", "Relativity"]) relativelyNear(column(ours, name), column(truth, name), 1e-3);
        }
      }
    });
  }

  it("keeps the mean with any number of classes, and says when they are too few", () => {
    const mean = total(rates.map((rate, i) => rate * weights[i])) / total(weights);
    for (const count of [1, 3, 100]) {
      const model = BMS.PORTFOLIO_OF(fit(1), rows, count);
      const shares = values(model, "Weight");
      assert.equal(shares.length, count);
      relativelyNear(total(values(model, "Frequency").map((m, i) => m * shares[i])), mean, 1e-12);
      assert.equal(/so few classes/.test(notes(model)), count < 100);
      near([at(model, "Rows"), at(model, "Exposure")], [400, total(weights)], 1e-10);
    }
  });

  it("takes its CV from the fit, or from OVERDISPERSION", () => {
    for (const formula of [`n ~ zone + ${ROLES}`, "n ~ zone + exposure(e)"]) {
      const model = BMS.PORTFOLIO_OF(BMS.GLM(DATA, formula), DATA);
      relativelyNear(at(model, "CV 2") ** 2, at(BMS.OVERDISPERSION(DATA, formula, "poisson"), "Variance"), 1e-10);
      assert.equal(notes(model), "");
    }
    relativelyNear(values(BMS.PORTFOLIO_OF(mvnb(4), DATA), "Frequency"), Object.values(RATES), 1e-12);
    assert.equal(at(BMS.PORTFOLIO_OF(mvnb(4), DATA), "CV 1"), 0.5);
    assert.match(notes(BMS.PORTFOLIO_OF(typed("poisson", [], ROLES, { A: 1, B: 1 }), DATA)), /counts that gap/);
  });

  it("gives a CV of 0 and a Note where there is no heterogeneity", () => {
    const even = table(...[1, 2, 3, 4].flatMap((id) => [1, 2].map((t) => [id, t, "A", 1, t - 1])));
    const formula = `n ~ ${ROLES}`;
    for (const flat of [BMS.GLM(even, formula), BMS.GLM(even, formula, "nb2"), BMS.PANEL_FIT(even, formula, "mvnb")]) {
      assert.equal(at(BMS.PORTFOLIO_OF(flat, even), "CV 1"), 0);
      assert.match(notes(BMS.PORTFOLIO_OF(flat, even)), /no heterogeneity/);
      assert.match(at(BMS.PROJECTION(SCALE, flat, even, 2), 1, "Note"), /no heterogeneity/);
    }
  });
});

describe("PROJECTION", () => {
  /** Exact, with no integral: a year's claims are negative binomial given all the claims before it. */
  function plainIncomes(scale, { level, tariff, rows }, kappa, years) {
    const [shape, rate] = [kappa + sumOf(rows, "n"), kappa + sumOf(rows, "mean")];
    let states = new Map([["", { level, claims: 0, chance: 1 }]]);
    return Array.from({ length: years }, (_, t) => {
      const [now, p] = [[...states.values()], tariff / (rate + (t + 1) * tariff)];
      states = new Map();
      for (const state of now) {
        const a = shape + state.claims;
        let chance = state.chance * Math.exp(a * Math.log1p(-p));
        for (let k = 0; chance > 1e-14 || k < (a * p) / (1 - p); chance *= (p * (a + k)) / ++k) {
          const [to, claims] = [step(scale, state.level, k), state.claims + k];
          states.set(`${to} ${claims}`, {
            level: to,
            claims,
            chance: chance + (states.get(`${to} ${claims}`)?.chance ?? 0),
          });
        }
      }
      return total(now.map((state) => (state.chance * tariff * rowOf(scale, state.level)[1]) / 100));
    });
  }

  it("equals the sum over every path of claims, on any scale and for any heterogeneity", () => {
    const data = untidy(12, 5);
    fc.assert(
      fc.property(anyScale(), fc.constantFrom(0.02, 0.5, 3, 400, 1e5), (scale, kappa) => {
        const each = plainWalk(scale, data).inForce.map((policy) => plainIncomes(scale, policy, kappa, 5));
        const incomes = each[0].map((_, t) => sumOf(each, t));
        relativelyNear(column(BMS.PROJECTION(scale, mvnb(kappa), data, 5), "Premium"), incomes, 1e-8);
      }),
      { numRuns: 20 },
    );
  });

  it("equals MEAN_PREMIUM for new policies on a long scale, at any frequency", () => {
    const long = BMS.SCALE(
      530,
      1,
      5,
      100,
      Array.from({ length: 530 }, (_, i) => 50 + i),
    );
    for (const [rate, tau] of [
      [0.2, 0.8],
      [0.2, 0],
      [30, 0.01],
      [Math.exp(-30), 1],
    ]) {
      const fit = typed("nb2", [["Tau", tau]], ROLES, { A: rate });
      const ratios = column(BMS.PROJECTION(long, fit, table(["a", 1, "A", 0, 0]), 40), "Ratio");
      const means = BMS.MEAN_PREMIUM(long, BMS.PORTFOLIO(rate, Math.sqrt(tau), 1), [...ratios.keys()]).flat();
      relativelyNear(
        ratios,
        means.map((mean) => mean / 100),
        1e-7,
      );
    }
  });

  it("agrees with a simulation", () => {
    const { gamma, poisson } = samplers(11);
    const { inForce } = plainWalk(SCALE, DATA);
    const runs = Array.from({ length: 300 }, () => {
      let [income, claims] = [0, 0];
      for (const { level: first, tariff, rows } of inForce) {
        let level = first;
        const frequency = tariff * gamma(1.5 + sumOf(rows, "n"), 1.5 + sumOf(rows, "mean"));
        for (let t = 1; t < 8; t++) level = step(SCALE, level, poisson(frequency));
        income += (tariff * rowOf(SCALE, level)[1]) / 100;
        claims += poisson(frequency);
      }
      return { Premium: income, Claims: claims };
    });
    const result = BMS.PROJECTION(SCALE, MVNB, DATA, 8);
    for (const name of ["Premium", "Claims"]) {
      const mean = sumOf(runs, name) / runs.length;
      near(at(result, 8, name), mean, (4 * Math.sqrt(total(runs.map((run) => (run[name] - mean) ** 2)))) / runs.length);
    }
  });
});

describe("the guards of real policies", () => {
  const [unpriced, one] = [BMS.SCALE(6, 1, 2, 3), table(["a", 1, "A", 1, 0])];
  const guards: [() => unknown, RegExp][] = [
    [() => BMS.RENEW(SCALE, typed("gamma"), one), /^fit: .*poisson, nb1, nb2.*mvnb.*not gamma/],
    [() => BMS.PORTFOLIO_OF(typed("nb1"), one), /^fit: to give a CV.*poisson, nb2.*mvnb.*not nb1/],
    [() => BMS.PROJECTION(SCALE, typed("nb2"), one, 2), /^fit: the row "Tau" is missing/],
    [() => BMS.BACKTEST(SCALE, typed("poisson", [], "period(t)"), one), /^fit: .*needs policy\(column\)/],
    [() => BMS.RENEW(unpriced, POISSON, one), /^scale: .*Premium column/],
    [() => BMS.IMPACT(unpriced, SCALE, POISSON, one), /^oldScale: .*Premium column/],
    [() => BMS.IMPACT(SCALE, NO_ENTRY, POISSON, one, "t"), /^newScale: .*Entry column/],
    [() => BMS.BACKTEST(NO_ENTRY, POISSON, one), /^scale: .*Entry column/],
    [() => BMS.RENEW(SCALE, POISSON, one, "level"), /^data: it has no column "level"/],
    [() => BMS.RENEW(SCALE, POISSON, one, "zone"), /^data, row 2, column "zone": "A" is not one of the scale's levels/],
    [() => BMS.RENEW(SCALE, POISSON, table(["a", 1, "A", 1, ""], ["a", 2, "A", 1, 0])), /row 2.*though a later row/],
    [() => BMS.BACKTEST(SCALE, POISSON, table(["a", 1, "A", 1, ""])), /no row has both an exposure and a claim count/],
    [() => BMS.PORTFOLIO_OF(MVNB, table(["a", 1, "A", 0, 0])), /^data: no row has any exposure/],
    [() => BMS.PORTFOLIO_OF(MVNB, one, 101), /^classes: 101 must be at most 100/],
    [() => BMS.PROJECTION(SCALE, MVNB, one, 0), /^years: 0 must be 1 or more/],
    [() => BMS.RENEW(SCALE, MVNB, one, null, 0), /^cost: 0 must be more than 0/],
  ];
  for (const [call, message] of guards) it(`refuse: ${message.source}`, () => refuses(call, message));
});
