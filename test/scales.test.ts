import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { BMS } from "../functions/index.js";
import { sequence } from "../src/numerics/vectors.js";
import { normalCdf } from "../src/numerics/special.js";
import { at, column, near, notes, refuses, relativelyNear, total } from "./support/check.js";
import { COUNT_LAWS } from "./support/plain.js";
import { anyModel, anyScale, GAMMA, HOFMANN, NINE_LEVELS, real, samplers, shuffled } from "./support/samples.js";

const shares = (scale, model) => column(BMS.STATIONARY(scale, model), "Share");
const FEW = { numRuns: 30 };

describe("steady states", () => {
  it("sum to 1, and solve the stationary equations", () => {
    fc.assert(
      fc.property(anyScale(), anyModel, (scale, model) => near(total(shares(scale, model)), 1, 1e-9)),
      FEW,
    );
    fc.assert(
      fc.property(anyScale(), real(0.01, 3), (scale, frequency) => {
        const [matrix, steady] = [BMS.TRANSITION(scale, frequency), shares(scale, frequency)];
        near(
          steady.map((_, j) => total(steady.map((share, i) => share * matrix[i + 1][j + 1]))),
          steady,
          1e-14,
        );
        near(column(BMS.STATIONARY(matrix), "Share"), steady, 1e-14);
      }),
    );
  });

  it("are the limit of the transient shares", () => {
    fc.assert(
      fc.property(anyScale(true), anyModel, (scale, model) =>
        near(column(BMS.TRANSIENT(scale, model, [0, 1000]), 1000), shares(scale, model), 1e-7),
      ),
      FEW,
    );
  });

  it("do not depend on the order of the rows or the names of the levels", () => {
    fc.assert(
      fc.property(anyScale(), anyModel, fc.nat(), (scale, model, seed) => {
        const named = scale.map((row, i) =>
          row.map((cell, j) => (i && (j === 0 || j > 2) ? `Class ${"zqamxbycw"[Number(cell) - 1]}` : cell)),
        );
        const table = BMS.STATIONARY(shuffled(named, seed), model);
        near(
          named.slice(1).map(([name]) => at(table, name, "Share")),
          shares(scale, model),
          1e-10,
        );
      }),
      FEW,
    );
  });

  it("agree with a simulation of policies, as do their frequencies by level", () => {
    fc.assert(
      fc.property(anyScale(), real(0.5, 3), fc.nat(), (scale, shape, seed) => {
        const [{ gamma, poisson }, count, years] = [samplers(seed), 8000, 12];
        const [seen, sums] = [0, 0].map(() => new Array(scale.length - 1).fill(0));
        for (let policy = 0; policy < count; policy++) {
          const frequency = gamma(shape, shape / 0.3);
          let level = scale.findIndex((row) => row[2] === "x");
          for (let year = 0; year < years; year++) level = scale[level][3 + Math.min(3, poisson(frequency))];
          seen[level - 1] += 1 / count;
          sums[level - 1] += frequency / count;
        }
        const table = BMS.RELATIVITIES(scale, BMS.MODEL("nb", shape, shape / 0.3), "taylor", years);
        near(column(table, "Share"), seen, 4.5 * Math.sqrt(0.25 / count));
        near(
          table.slice(1).map((row) => row[1] * Number(row[2])),
          sums,
          4.5 * Math.sqrt((0.09 * (1 + 1 / shape)) / count),
        );
      }),
      { numRuns: 12 },
    );
  });

  it("integrate against the Hofmann law itself for any a, and a gamma law of any shape", () => {
    // On a -1/top scale the share of a level is a difference of the chances of no claim in so many years.
    const scale = BMS.SCALE(12, 1, 11);
    const as = [1e-11, 1e-7, 0.01, 0.44768, 0.9, 1 - 1e-10, 1, 1 + 1e-10, 1.3, 2, 7, 400, 1e4];
    const models = [
      ...[1e-9, 0.35, 40].flatMap((c) =>
        as.flatMap((a) => [0, 0.03].map((delta) => BMS.MODEL("hofmann", 0.155, c, a, delta))),
      ),
      ...[0.001, 0.2, 50, 1e7, 1e12].map((shape) => BMS.MODEL("nb", shape, shape / 0.1)),
      BMS.PORTFOLIO([0.01, 0.3, 2], [0.001, 0, 3], [1, 1, 1]),
    ];
    for (const model of models) {
      const [clean] = BMS.PMF(model, 0, sequence(0, 11).reverse());
      near(
        shares(scale, model),
        clean.map((p, i) => p - (clean[i - 1] ?? 0)),
        1e-8,
      );
    }
  });

  it("keep tiny shares to full relative accuracy, at tiny and at huge frequencies", () => {
    // A -1/+1 scale whose every claim year is one step is a birth and death chain, with geometric shares.
    const scale = [["Level", 0, "1+"], ...sequence(1, 12).map((i) => [i, Math.max(1, i - 1), Math.min(12, i + 1)])];
    for (const frequency of [1e-12, 30]) {
      const weights = sequence(0, 11).map((i) => Math.expm1(frequency) ** i);
      relativelyNear(
        shares(scale, frequency),
        weights.map((w) => w / total(weights)),
        1e-12,
      );
    }
    near(shares(NINE_LEVELS, 5000), [0, 0, 0, 0, 0, 0, 0, 0, 1], 1e-100);
    relativelyNear(column(BMS.STATIONARY([[1 - 1e-20, 1e-20], [3e-20, 1]]), "Share"), [0.75, 0.25], 1e-15); // prettier-ignore
  });

  it("handle periodic chains, transient levels and a frequency of 0", () => {
    near(column(BMS.STATIONARY([[0, 1, 0], [0, 0, 1], [0, 1, 0]]), "Share"), [0, 0.5, 0.5], 0); // prettier-ignore
    near(shares(NINE_LEVELS, 0), [1, 0, 0, 0, 0, 0, 0, 0, 0], 0);
    near(shares(BMS.SCALE(3, 0, 1, 2), BMS.MIXTURE([0, 0.2], [1, 3])), [0, 0.25, 0.75], 1e-15);
    refuses(() => BMS.STATIONARY(BMS.SCALE(3, 0, 1), 0), /at a frequency of 0.*3 closed classes: \{1\}, \{2\}, \{3\}/);
    refuses(() => BMS.STATIONARY([["Level", 0, "1+"], ["a", "a", "b"], ["b", "a", "b"], ["c", "c", "c"]], 0.1), /2 closed classes: \{a, b\}, \{c\}/); // prettier-ignore
  });

  it("start from a level, a list of shares or a table of them", () => {
    const steady = BMS.STATIONARY(NINE_LEVELS, 0.2);
    for (const start of [shuffled(steady), column(steady, "Share").map((share) => 1000 * share)]) {
      near(column(BMS.TRANSIENT(NINE_LEVELS, 0.2, 3, start), 3), column(steady, "Share"), 1e-14);
    }
    near(column(BMS.TRANSIENT(NINE_LEVELS, 0.2, 1, 0), 1), BMS.TRANSITION(NINE_LEVELS, 0.2)[1].slice(1), 1e-15);
  });
});

describe("relativities and metrics", () => {
  it("balance under Norberg's and the linear method, and split the mean frequency", () => {
    fc.assert(
      fc.property(
        anyScale(),
        anyModel,
        fc.constantFrom("norberg", "linear"),
        fc.constantFrom(undefined, [2, 7]),
        (scale, model, method, years) => {
          const rows = BMS.RELATIVITIES(scale, model, method, years).slice(1);
          const mean = (j) => total(rows.map((row) => row[1] * Number(row[j])));
          relativelyNear([mean(4), mean(2), mean(3)], [1, ...[0, 0].map(() => BMS.POSTERIOR(model, 0, 0))], 1e-8);
        },
      ),
      FEW,
    );
  });

  it("follow their definitions on a portfolio of points", () => {
    const [means, weights] = [[0.1, 0.4], [0.7, 0.3]]; // prettier-ignore
    const byClass = means.map((m) => BMS.RELATIVITIES(NINE_LEVELS, BMS.MODEL("nb", 4, 4 / m)).slice(1));
    const moment = (level, f) =>
      total(byClass.map((rows, c) => weights[c] * rows[level][1] * f(rows[level][2], means[c])));
    const expected = {
      taylor: (i) => moment(i, (l) => l) / moment(i, (_, m) => m),
      norberg: (i) => moment(i, (l, m) => l / m) / moment(i, () => 1),
      tan: (i) => moment(i, (l, m) => l * m) / moment(i, (_, m) => m * m),
    };
    for (const [method, value] of Object.entries(expected)) {
      relativelyNear(
        column(BMS.RELATIVITIES(NINE_LEVELS, BMS.PORTFOLIO(means, 0.5, weights), method), "Relativity"),
        sequence(0, 8).map(value),
        1e-9,
      );
    }
  });

  it("draw the linear method's line through the levels' numbers, whatever the order of the rows", () => {
    const line = column(BMS.RELATIVITIES(NINE_LEVELS, HOFMANN, "linear"), "Relativity");
    near(
      line.slice(2).map((r, i) => r - 2 * line[i + 1] + line[i]),
      new Array(7).fill(0),
      1e-12,
    );
    near(at(BMS.RELATIVITIES(shuffled(NINE_LEVELS), HOFMANN, "linear"), 7, "Relativity"), line[7], 1e-10);
    const belgian = BMS.RELATIVITIES(BMS.PRESET("belgium"), HOFMANN, "linear");
    assert.equal(at(belgian, "18 (1 claim-free year)", "Relativity"), at(belgian, 18, "Relativity"));
  });

  it("leave a level that nobody reaches empty, and the others as they were", () => {
    const withDoor = [...NINE_LEVELS.map((row, i) => row.with(2, i ? "" : "Entry")), ["new", 120, "x", 3, 7, 8, 8]];
    const table = BMS.RELATIVITIES(withDoor, GAMMA, "taylor", undefined, 4);
    assert.deepEqual(table.at(-1), ["new", 0, "", "", "", ""]);
    near(table.slice(0, -1), BMS.RELATIVITIES(NINE_LEVELS, GAMMA, "taylor", undefined, 4), 1e-9);
    refuses(
      () => BMS.RELATIVITIES(withDoor, GAMMA, "taylor", undefined, "new"),
      /standard: nobody reaches level "new"/,
    );
  });

  it("give fair premiums that raise today's income, and a spread that ignoring the classes overstates", () => {
    const model = BMS.PORTFOLIO([0.08, 0.3], 0.6, [3, 1]);
    const [steady, fair] = [shares(NINE_LEVELS, model), BMS.FAIR_PREMIUMS(NINE_LEVELS, model)];
    const priors = column(BMS.RELATIVITIES(NINE_LEVELS, model), "Prior");
    const income = (name) => total(column(fair, name).map((premium, i) => premium * steady[i] * priors[i])) / 13.5;
    relativelyNear(
      [income("Fair"), income("Ignoring classes")],
      [income("Current"), at(BMS.SCALE_METRICS(NINE_LEVELS, model), "Income")],
      1e-9,
    );
    assert.ok(at(BMS.SCALE_SPREAD(NINE_LEVELS, model), "Overstatement") > 1.3);
    const plain = BMS.SCALE_SPREAD(NINE_LEVELS, GAMMA);
    relativelyNear(at(plain, "Spread ignoring classes"), at(plain, "Spread"), 1e-12);
    assert.match(notes(BMS.SCALE_SPREAD(BMS.SCALE(3, 0, 1, 1), BMS.MIXTURE([0, 1], [1, 1]))), /not positive/);
  });

  it("have an efficiency equal to the slope of the mean premium", () => {
    fc.assert(
      fc.property(anyScale(), real(0.02, 3), (scale, frequency) => {
        const logMean = (step) =>
          Math.log(total(shares(scale, frequency * Math.exp(step)).map((share, i) => share * Number(scale[i + 1][1]))));
        near(BMS.EFFICIENCY(scale, frequency), (logMean(1e-5) - logMean(-1e-5)) / 2e-5, 1e-8);
      }),
    );
    relativelyNear(
      BMS.EFFICIENCY(BMS.SCALE(2, 1, 1, 1, [100, 200]), [0, 1e-9, 40])[0],
      [0, 1e-9 * (1 - 2e-9), 20 * Math.exp(-40)],
      1e-6,
    );
  });

  it("average the efficiency over a mixture, and find the year in which the transient shares settle", () => {
    const mixed = BMS.SCALE_METRICS(NINE_LEVELS, BMS.MIXTURE([0.05, 0.3], [3, 1]));
    near(
      at(mixed, "Efficiency"),
      0.75 * BMS.EFFICIENCY(NINE_LEVELS, 0.05) + 0.25 * BMS.EFFICIENCY(NINE_LEVELS, 0.3),
      1e-14,
    );
    fc.assert(
      fc.property(anyScale(true), anyModel, (scale, model) => {
        const years = at(BMS.SCALE_METRICS(scale, model), "Years to converge");
        const [steady, transient] = [shares(scale, model), BMS.TRANSIENT(scale, model, years)];
        const gaps = sequence(0, years).map(
          (t) => total(column(transient, t).map((share, i) => Math.abs(share - steady[i]))) / 2,
        );
        assert.equal(
          gaps.findIndex((gap) => gap < 0.01),
          years,
        );
        near(
          BMS.MEAN_PREMIUM(scale, model, years),
          total(column(transient, years).map((share, i) => share * Number(scale[i + 1][1]))),
          1e-6,
        );
      }),
      FEW,
    );
  });

  it("say why a metric does not exist", () => {
    assert.match(notes(BMS.SCALE_METRICS(BMS.SCALE(2, 1, 1, undefined, [9, 9]), 0.1)), /no RSAL.*needs an entry level/);
    assert.match(notes(BMS.SCALE_METRICS([["Level", "Premium", "Entry", "0+"], [1, 80, "x", 2], [2, 90, "", 1]], 0.1)), /do not settle/); // prettier-ignore
  });
});

describe("retentions", () => {
  const policyholder = fc.tuple(real(0.02, 1), real(100, 2000), real(300, 8000), real(0.2, 4), real(0.7, 0.99));

  it("satisfy their two equations, and never cost more than reporting every claim", () => {
    fc.assert(
      fc.property(fc.oneof(anyScale(), anyScale(true)), policyholder, (scale, [frequency, base, cost, cv, d]) => {
        const table = BMS.RETENTION(scale, frequency, base, cost, cv, d);
        const values = column(table, "Present value");
        const sigma = Math.sqrt(Math.log(1 + cv * cv));
        const mu = Math.log(cost) - sigma ** 2 / 2;
        const chances = (mean) =>
          sequence(0, 40).map((k) => (k ? Math.exp(COUNT_LAWS.poisson(k, mean)) : Math.exp(-mean)));
        const ahead = (row, v, mean, extra) =>
          d * total(chances(mean).map((p, k) => p * v[row[3 + Math.min(3, k + extra)] - 1]));
        scale.slice(1).forEach((row, i) => {
          const [, x, unreported, reported] = table[i + 1];
          const z = x > 0 ? (Math.log(x) - mu) / sigma : -Infinity;
          near([unreported, reported], [normalCdf(z), frequency * (1 - normalCdf(z))], 1e-12);
          const paid = (base * Number(row[1])) / 100 + Math.sqrt(d) * frequency * cost * normalCdf(z - sigma);
          relativelyNear(values[i], paid + ahead(row, values, reported, 0), 1e-10);
          near(x, ahead(row, values, reported, 1) - ahead(row, values, reported, 0), 1e-10 * values[i]);
        });
        // When claims are far too large to pay, every one is reported.
        const always = column(BMS.RETENTION(scale, frequency, base, 1e30, 0.01, d), "Present value");
        assert.ok(values.every((value, i) => value <= always[i] * (1 + 1e-10)));
      }),
      { numRuns: 150 },
    );
  });
});

describe("scales", () => {
  it("have the published rules of each preset", () => {
    for (const { name, levels, premiums, entry, next } of JSON.parse(
      readFileSync("test/fixtures/presets.json", "utf8"),
    )) {
      const scale = BMS.PRESET(name);
      const moves = BMS.NEXT_LEVEL(
        scale,
        levels.map((level) => [level]),
        [...next[0].keys()],
      );
      assert.deepEqual(
        moves.map((row) => row.map((level) => (level === "M" ? level : parseInt(level, 10)))),
        next,
      );
      assert.deepEqual(
        levels.map((level) => at(scale, level, "Premium")),
        premiums ?? levels.map(() => ""),
      );
      assert.equal(at(scale, entry, "Entry"), "x");
      assert.ok(at(BMS.PRESET(), name, "Source"));
    }
  });

  it("bring a Belgian policy to level 14 after four claim-free years, from any history", () => {
    const scale = BMS.PRESET("belgium");
    assert.equal(scale.length - 1, 35);
    fc.assert(
      fc.property(fc.array(fc.constantFrom(0, 0, 0, 0, 1, 2), { minLength: 20 }), (history) => {
        let [state, level, run] = [11, 11, 0];
        for (const claims of history) {
          run = claims ? 0 : run + 1;
          level = Math.max(0, Math.min(run >= 4 ? 14 : 22, level + 5 * claims - 1));
          assert.equal(parseInt((state = BMS.NEXT_LEVEL(scale, state, claims)), 10), level);
        }
      }),
    );
  });

  it("are read with worded headers, in any order, and with levels as text", () => {
    const typed = [
      ["3 or more", "1 claim", " LEVEL", "2 Claims", "no claims"],
      ...NINE_LEVELS.slice(1).map((row) => [row[6], row[4], ` ${row[0]}`, row[5], row[3]]),
    ];
    near(BMS.STATIONARY(typed, 0.2), BMS.STATIONARY(NINE_LEVELS, 0.2), 0);
  });
});
