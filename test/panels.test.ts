import assert from "node:assert/strict";
import { BMS } from "../functions/index.js";
import { Argument } from "../functions/cells/argument.js";
import { readFrame } from "../functions/cells/data/frame.js";
import { sequence } from "../src/numerics/vectors.js";
import { splitByPolicy } from "../src/panels/compare.js";
import { fitScore } from "../src/panels/score-fit.js";
import { searchScores } from "../src/panels/score-search.js";
import { CountRegression } from "../src/regression/count-regression.js";
import { at, column, near, notes, refuses, relativelyNear, total } from "./support/check.js";
import { agreesWithPlain, byPolicy, valuesOf, walkEffects, walkScores } from "./support/plain.js";
import { records, recovers, samplers, shuffled } from "./support/samples.js";

const PLAIN = "n ~ z + x + exposure(expo) + policy(id) + period(year)";
const STARRED = `${PLAIN} + history(h1, h2, h3) + experience(driven)`;
const STRUCTURE = { Levels: 7, Jump: 2, Entry: 4 };
const TRUTH = {
  mvnb: { Kappa: 1.5 },
  "hf-mvnb": { Kappa: 1.5, Nu: 0.8 },
  nbbeta: { a: 9, b: 2.5 },
  "hf-nbbeta": { a: 14, b: 3, Nu: 0.85 },
  poisson: { Delta: 0.3 },
  nb1: { Delta: 0.3, Tau: 0.4 },
  nb2: { Delta: 0.3, Tau: 0.4 },
};
const isScore = (model) => "Delta" in TRUTH[model];
const fitOf = (data, model, starred) =>
  isScore(model)
    ? BMS.SCORE_FIT(data, starred ? STARRED : PLAIN, 7, 2, 4, model)
    : BMS.PANEL_FIT(data, starred ? STARRED : PLAIN, model);

/** Draws each year from the model's own law given the past. Policies change cells, skip periods and differ in experience. */
function simulate(model, starred, count, seed = 1) {
  const { uniform, gamma, poisson, beta } = samplers(seed);
  const { Kappa, a, b, Nu = 1, Delta, Tau } = TRUTH[model];
  const rows = [["id", "year", "z", "x", "expo", "h1", "h2", "h3", "driven", "n"]];
  for (let id = 1; id <= count; id++) {
    const driven = Math.floor(7 * uniform());
    let [claims, exposure, level] = [Kappa ?? b, Kappa ?? a, Math.max(1, 4 - (starred ? Math.max(0, driven - 3) : 0))];
    const draw = (mean) => {
      const lambda = a ? (mean * (a - 1)) / b : mean;
      const scored = mean * (1 + Delta * (level - 1));
      const mixed = {
        poisson: () => scored,
        nb1: () => gamma(scored / Tau, 1 / Tau),
        nb2: () => scored * gamma(1 / Tau, 1 / Tau),
      }[model];
      const n = poisson(
        mixed ? mixed() : a ? gamma(lambda, 1) * (1 / beta(exposure, claims) - 1) : lambda * gamma(claims, exposure),
      );
      [claims, exposure, level] = [
        Nu * (claims + n),
        Nu * (exposure + lambda),
        n ? Math.min(7, level + 2 * n) : Math.max(1, level - 1),
      ];
      return n;
    };
    // The years before the data are at the portfolio's mean frequency.
    const past = sequence(1, starred ? Math.min(3, driven) : 0).map(() =>
      draw(0.3 * (0.6 + 0.4 * Math.exp(0.5)) * ((1 + Math.exp(0.4)) / 2)),
    );
    const history = [0, 1, 2].map((back) => past.at(-1 - back) ?? "");
    for (let t = 0; t <= id % 6; t++) {
      const [z, x, expo] = [
        uniform() < 0.4 ? "B" : "A",
        Math.floor(2 * uniform()),
        uniform() < 0.7 ? 1 : Math.ceil(4 * uniform()) / 4,
      ];
      rows.push([
        `P${id}`,
        2000 + t + (t > 2 ? id % 2 : 0),
        z,
        x,
        expo,
        ...history,
        driven,
        draw(0.3 * expo * Math.exp((z === "B" ? 0.5 : 0) + 0.4 * x)),
      ]);
    }
  }
  return rows;
}

function walk(model, starred, data) {
  const rows = records(data);
  const [policies, frequency] = [byPolicy(rows), total(rows.map((row) => row.n)) / total(rows.map((row) => row.expo))];
  return (values, visit) =>
    isScore(model)
      ? walkScores(values, policies, model, starred, visit)
      : walkEffects(values, policies, frequency, starred, visit);
}

for (const model of Object.keys(TRUTH)) {
  for (const starred of [false, true]) {
    describe(`${isScore(model) ? "the claim score under " : ""}${model}${starred ? " with history" : ""}`, () => {
      let data, fit;
      before(() => (fit = fitOf((data = simulate(model, starred, 900)), model, starred)));

      it("is the maximum of the plain likelihood, with its standard errors", () => {
        const over = walk(model, starred, data);
        agreesWithPlain(fit, (values) => {
          let sum = 0;
          over(values, (log) => (sum += log));
          return sum;
        });
      });

      it("recovers the parameters of simulated data", () => {
        const large = fitOf(simulate(model, starred, 20_000, 2), model, starred);
        Object.entries({ ...TRUTH[model], "z=B": 0.5, x: 0.4 }).forEach((truth) => recovers(large, ...truth));
      });

      it("does not depend on the order of the rows", () => near(fitOf(shuffled(data), model, starred), fit, 1e-6));

      it("predicts and validates as the plain walk does", () => {
        const [mixed, means] = [shuffled(data), new Map()];
        walk(model, starred, mixed)(valuesOf(fit), (_, mean, row) => means.set(`${row.id} ${row.year}`, mean));
        const expected = mixed.slice(1).map(([id, year]) => means.get(`${id} ${year}`));
        relativelyNear(BMS.PREDICT(fit, mixed).flat(), expected, 1e-11);
        relativelyNear(
          at(BMS.VALIDATE(fit, mixed), "Squared error"),
          total(expected.map((mean, i) => (mixed[i + 1][9] - mean) ** 2)),
          1e-11,
        );
      });

      it("uses neither a row's own claims nor later ones, and does use earlier ones", () => {
        const sample = data.slice(0, 120);
        const changed = sample.map((row, i) => (i && row[1] >= 2002 ? row.with(9, row[9] ? 0 : 3) : row));
        const [before, after] = [sample, changed].map((rows) => BMS.PREDICT(fit, rows).flat());
        const moved = sample.slice(1).filter((_, i) => before[i] !== after[i]);
        assert.ok(moved.length > 10 && moved.every((row) => row[1] > 2002));
      });

      it("prices a row with no claim count yet as next year's premium", () => {
        const own = data.filter((row, i) => !i || row[0] === "P5");
        const coming = [...own, own.at(-1).with(1, 2030).with(4, 1).with(9, "")];
        relativelyNear(at(BMS.NEXT_PREMIUM(fit, own), "P5", "Premium"), BMS.PREDICT(fit, coming).at(-1)[0], 1e-14);
      });
    });
  }
}

describe("a panel large enough for a pilot fit", () => {
  it("has the estimates of a quarter of it, when it is that quarter four times", () => {
    const [header, ...rows] = simulate("hf-mvnb", true, 12_100);
    const repeated = [0, 1, 2, 3].flatMap((copy) => rows.map(([id, ...rest]) => [id + 1e5 * copy, ...rest]));
    const formula = STARRED.replace(" + x", "");
    const [once, four] = [rows, repeated].map((body) => BMS.PANEL_FIT([header, ...body], formula, "hf-mvnb"));
    for (const label of ["Kappa", "Nu", "Intercept"]) near(at(four, label), at(once, label), 1e-7);
    near(at(four, "Log-likelihood"), 4 * at(once, "Log-likelihood"), 1e-5);
  });
});

describe("the search", () => {
  for (const family of ["poisson", "nb1", "nb2"]) {
    it(`${family}: ranks every structure as fitting each alone does`, () => {
      const data = simulate(family, true, 700);
      const ranking = records(BMS.SCORE_SEARCH(data, STARRED, 7, family, 1000));
      assert.equal(new Set(ranking.map(({ Levels, Jump, Entry }) => `${Levels} ${Jump} ${Entry}`)).size, 139);
      const alone = ranking.map(({ Levels, Jump, Entry }) =>
        valuesOf(BMS.SCORE_FIT(data, STARRED, Levels, Jump, Entry, family)),
      );
      for (const label of ["Log-likelihood", "AIC", "BIC"])
        near(
          ranking.map((row) => row[label]),
          alone.map((fit) => fit[label]),
          1e-6,
        );
      near(
        ranking.map(({ Delta }) => Delta / (1 + Delta)),
        alone.map(({ Delta }) => Delta / (1 + Delta)),
        1e-5,
      );
      assert.ok(alone.every((fit, i) => i === 0 || fit["Log-likelihood"] < alone[i - 1]["Log-likelihood"] + 1e-6));
    });
  }

  it("stays exact for long histories and many levels, and finds the paper's structure on a portfolio like its own", () => {
    const data = BMS.SIMULATE(40_000, 5, 1, "policies", "score");
    const formula = `claims ~ ${data[0].slice(2, 10).join("+")} + exposure(exposure) + policy(policy) + period(year) + history(${data[0].slice(11, 21)}) + experience(experience)`;
    const ranking = records(BMS.SCORE_SEARCH(data, formula, 16, "nb1", 2000));
    for (const { Levels, Jump, Entry, ...row } of ranking.filter((_, i) => i % 150 === 0)) {
      near(row["Log-likelihood"], at(BMS.SCORE_FIT(data, formula, Levels, Jump, Entry, "nb1"), "Log-likelihood"), 1e-6);
    }
    const [fit, truth] = [BMS.SCORE_FIT(data, formula, 11, 6, 1, "nb1"), BMS.SIMULATE(1, 1, 1, "parameters", "score")];
    assert.ok(ranking[0]["Log-likelihood"] - at(fit, "Log-likelihood") < 3);
    for (const label of ["Delta", "Tau", "Intercept", "under30"]) recovers(fit, label, at(truth, label));
  });

  it("poisson: a large search is within 1e-7 of each fit alone, with a level that has no claims and with a flat score", () => {
    const rows = simulate("poisson", true, 1500);
    const [z, n] = [rows[0].indexOf("z"), rows[0].indexOf("n")];
    const withEmptyLevel = rows.map((row, i) => (i && !row[n] && i % 40 === 0 ? row.with(z, "none") : row));
    const flat = rows.map((row, i) => (i ? row.with(n, Number(i % 7 === 0)) : row));
    for (const data of [withEmptyLevel, flat]) {
      const regression = new CountRegression(
        readFrame(new Argument("data", data), new Argument("formula", STARRED), "mvnb"),
      );
      const ranking = searchScores(regression, 9, "poisson");
      assert.equal(ranking.length, 284);
      for (const found of ranking) {
        const { logLikelihood, parameters } = fitScore(regression, found, "poisson");
        near(found.logLikelihood, logLikelihood, 1e-7);
        near(found.delta, parameters.Delta.value, 1e-5);
      }
    }
  });

  it("lists ten by default, marks its edge, and ranks ties by simplicity", () => {
    const data = simulate("poisson", false, 900);
    assert.equal(BMS.SCORE_SEARCH(data, PLAIN, 4).length, 11);
    assert.match(at(BMS.SCORE_SEARCH(data, PLAIN, 4), 1, "Note"), /edge of the search/);
    assert.deepEqual(column(BMS.SCORE_SEARCH(data, PLAIN, 2), "Jump"), [1, 2, 1, 2]);
  });
});

describe("panel models on a boundary", () => {
  const panel = (claimsOf) => [
    ["id", "year", "n"],
    ...sequence(1, 200).flatMap((id) => sequence(1, 4).map((t) => [id, t, claimsOf(id, t)])),
  ];
  const formula = "n ~ policy(id) + period(year)";

  it("note no heterogeneity, and then leave premiums alone", () => {
    const data = panel((id, t) => (id + t) % 2);
    for (const model of ["mvnb", "hf-mvnb", "nbbeta", "hf-nbbeta"]) {
      const fit = BMS.PANEL_FIT(data, formula, model);
      assert.match(notes(fit), /no heterogeneity/);
      near(BMS.PREDICT(fit, data).flat(), new Array(800).fill(0.5), 1e-4);
    }
    assert.match(notes(BMS.SCORE_FIT(data, formula, 5, 2, 1)), /boundary of 0/);
  });

  it("note Nu = 1, an NBBeta that is MVNB, and a Delta that cannot be estimated or is infinite", () => {
    const steady = panel((id) => id % 3);
    assert.match(notes(BMS.PANEL_FIT(steady, formula, "hf-mvnb")), /Nu is on its boundary/);
    const [gamma, beta] = ["mvnb", "nbbeta"].map((model) => BMS.PANEL_FIT(steady, formula, model));
    assert.match(notes(beta), /this is the MVNB fit/);
    near(at(beta, "Log-likelihood"), at(gamma, "Log-likelihood"), 1e-3);
    assert.match(
      notes(
        BMS.SCORE_FIT(
          steady.filter((row) => row[1] === 1 || row[1] === "year"),
          formula,
          5,
          2,
          1,
        ),
      ),
      /cannot be estimated/,
    );
    assert.match(notes(BMS.SCORE_FIT(steady, formula, 9, 1, 6)), /Delta stands for infinity/);
  });
});

describe("what follows from a panel fit", () => {
  it("reads experience from the first row when the same column is a rating factor", () => {
    const rows = shuffled(BMS.SIMULATE(400, 5, 2, "policies", "score"));
    const copied = rows.map((row, i) => [...row, i ? row[rows[0].indexOf("experience")] : "copy"]);
    const [own, other] = ["experience", "copy"].map((term) =>
      at(
        BMS.SCORE_FIT(copied, `claims ~ ${term} + policy(policy) + period(year) + experience(experience)`, 9, 3, 9),
        "Log-likelihood",
      ),
    );
    near(own, other, 1e-9);
  });

  it("discounts the past as the Harvey-Fernandes recursion does by hand", () =>
    near(BMS.PANEL_COEF("hf-mvnb", [2, 0.9], [1, 0, 0], 0.1), 2.187 / 1.7019, 1e-14));

  it("gives the coefficient of one history as PREDICT does", () => {
    for (const model of ["mvnb", "hf-mvnb", "nbbeta", "hf-nbbeta"]) {
      const fit = [["Model", model], ["Formula", "n ~ exposure(e) + policy(id) + period(t)"], ...Object.entries(TRUTH[model]), ["Term"], ["Intercept", -1]]; // prettier-ignore
      const history = [["id", "t", "e", "n"], ["a", 1, 1, 2], ["a", 2, 0.5, 0], ["a", 3, 1, ""]]; // prettier-ignore
      const [[prior], , [last]] = BMS.PREDICT(fit, history);
      relativelyNear(
        BMS.PANEL_COEF(model, Object.values(TRUTH[model]), [2, 0], [prior, prior / 2]),
        last / prior,
        1e-13,
      );
      relativelyNear(at(BMS.NEXT_PREMIUM(fit, history), "a", "Coefficient"), last / prior, 1e-13);
      const [clean, hit] = [[0, 0, 0, 0], [0, 0, 1, 0]].map((claims) => BMS.PANEL_COEF(model, Object.values(TRUTH[model]), claims, 0.1)); // prettier-ignore
      relativelyNear(BMS.CLAIM_IMPACT(fit, 3), hit / clean - 1, 1e-12);
    }
  });

  it("turns a score into a scale that moves as the score does", () => {
    const fit = fitOf(simulate("poisson", false, 500), "poisson", false);
    const scale = BMS.SCORE_SCALE(fit);
    const history = [0, 2, 0, 0, 1, 0];
    assert.equal(
      history.reduce((level, n) => BMS.NEXT_LEVEL(scale, level, n), STRUCTURE.Entry),
      BMS.CLAIM_SCORE(history, ...Object.values(STRUCTURE)),
    );
    relativelyNear(at(scale, 7, "Premium"), 100 * (1 + 6 * at(fit, "Delta")), 1e-14);
    assert.deepEqual(BMS.CLAIM_SCORE([[0], [0]], 15, 3, 9, [[2], [30]]), [[6], [1]]);
  });

  it("has the covariance by lag of a sum over all paths", () => {
    const mean = (level) => 0.2 * (1 + 0.3 * (level - 1));
    const over = (level, f) =>
      total(
        sequence(0, 25).map(
          (n) => BMS.PMF(mean(level), n) * f(n, n ? Math.min(6, level + 2 * n) : Math.max(1, level - 1)),
        ),
      );
    const ahead = (level, lag) => (lag ? over(level, (_, next) => ahead(next, lag - 1)) : mean(level));
    const expected = [1, 4, 6].map((level) => [
      mean(level),
      ...[1, 2].map((lag) => over(level, (n, next) => (n - mean(level)) * ahead(next, lag - 1))),
    ]);
    relativelyNear(BMS.SCORE_COVARIANCE(6, 2, 0.3, 0.2, [[1], [4], [6]], [0, 1, 2]), expected, 1e-11);
  });
});

describe("the comparison of models", () => {
  const data = simulate("hf-nbbeta", true, 1500);
  const split = (rows, seed) =>
    splitByPolicy(readFrame(new Argument("data", rows), new Argument("formula", STARRED), "mvnb"), 0.3, seed);

  it("holds out whole policies, the same whatever the order of the rows", () => {
    const { fitting, holdout } = split(data, 1);
    assert.deepEqual(
      [fitting.policy.count, holdout.policy.count, new Set([...fitting.policy.labels, ...holdout.policy.labels]).size],
      [1050, 450, 1500],
    );
    assert.deepEqual(new Set(split(shuffled(data), 1).holdout.policy.labels), new Set(holdout.policy.labels));
    assert.notDeepEqual(new Set(split(data, 2).holdout.policy.labels), new Set(holdout.policy.labels));
  });

  it("has each row that fitting one side and validating on the other gives", () => {
    const table = BMS.COMPARE_MODELS(data, STARRED, 0.3, 1, 5);
    assert.equal(table.length, 15);
    const held = new Set(split(data, 1).holdout.policy.labels);
    const [training, test] = [false, true].map((side) => data.filter((row, i) => !i || held.has(row[0]) === side));
    const structure = ["Levels", "Jump", "Entry"].map((name) => at(table, "score-nb1", name));
    const fits = {
      nb2: BMS.GLM(training, PLAIN, "nb2"),
      "hf-mvnb": fitOf(training, "hf-mvnb", false),
      "hf-nbbeta*": fitOf(training, "hf-nbbeta", true),
      "score-nb1": BMS.SCORE_FIT(training, STARRED, ...structure, "nb1"),
    };
    for (const [name, fit] of Object.entries(fits)) {
      const expected = [
        ...fit.filter(([label]) => /^(Log-likelihood|AIC|BIC)$/.test(label)),
        ...BMS.VALIDATE(fit, test).slice(0, 2),
      ];
      near(
        expected.map(([label]) => at(table, name, label)),
        expected.map(([, value]) => value),
        1e-6,
      );
    }
    near(BMS.COMPARE_MODELS(shuffled(data), STARRED, 0.3, 1, 5), table, 1e-5);
  });

  it("keeps a rare level's policies in the fit, and says so", () => {
    const rare = split(data, 1).holdout.policy.labels[0];
    const table = BMS.COMPARE_MODELS(
      data.map((row) => (row[0] === rare ? row.with(2, "rare") : row)),
      PLAIN,
      0.3,
      1,
      2,
    );
    assert.match(at(table, "poisson", "Note"), /1 policy of rare levels joined the fit/);
    refuses(() => BMS.COMPARE_MODELS(data.slice(0, 9), PLAIN, 0.01), /holdout: it leaves one side empty/);
  });
});
