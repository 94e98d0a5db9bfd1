// The checks of a tariff, against R (fixtures/checks.R), plain row-by-row code, identities and simulation.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { BMS } from "../functions/index.js";
import { logPValue } from "../src/checks/chi-squared.js";
import { at, column, near, notes, refuses, relativelyNear, total } from "./support/check.js";
import { records, samplers, shuffled } from "./support/samples.js";

const R = JSON.parse(readFileSync("test/fixtures/checks.json", "utf8"));
const [POLICIES, CLAIMS] = ["policies", "claims"].map((table) => BMS.SIMULATE(3000, 4, 7, table));
const costs = new Map();
for (const { policy, year, cost } of records(CLAIMS)) costs.set(policy + year, (costs.get(policy + year) ?? 0) + cost);
const added = ([header, ...rows], name, value) => [[...header, name], ...rows.map((row, i) => [...row, value(row, i)])];
const WITH_COST = added(POLICIES, "cost", ([policy, year]) => costs.get(policy + year) ?? 0);

const [PLAIN, CROSSED] = ["zone + age + power", "claims ~ zone * power + age + exposure(exposure)"];
const PANEL = "exposure(exposure) + policy(policy) + period(year)";
const FIT = BMS.GLM(POLICIES, CROSSED);
const said = (table) => column(table, "Note").join(" ");

/** A typed fit that expects one rate of every row. */
const flat = (rate, roles = "1", model = "poisson") => [
  ["Model", model],
  ["Formula", `y ~ ${roles}`],
  ["Term", "Estimate"],
  ["Intercept", Math.log(rate)],
];
const small = (...rows) => [["x", "y", "e"], ...rows];

/** Gini as a sum over pairs of rows, which needs no sorting and no curve. */
function pairedGini(rates, exposures, actuals) {
  const pairs = rates.flatMap((a, i) => rates.map((b, j) => Math.sign(a - b) * actuals[i] * exposures[j]));
  return total(pairs) / total(actuals) / total(exposures);
}

describe("VALIDATE", () => {
  it("has R's deviance for counts and costs", () => {
    relativelyNear(at(BMS.VALIDATE(FIT, POLICIES), "Deviance"), R.poisson.deviance, 1e-9);
    const gamma = BMS.GLM(CLAIMS, `cost ~ ${PLAIN}`, "gamma");
    relativelyNear(at(BMS.VALIDATE(gamma, CLAIMS), "Deviance"), R.gamma.deviance, 1e-9);
  });

  it("weighs totals by their claims, and takes a quasi fit", () => {
    const totals = BMS.VALIDATE(BMS.GLM(WITH_COST, `cost ~ ${PLAIN} + count(claims)`, "gamma"), WITH_COST);
    relativelyNear([at(totals, "Deviance"), at(totals, "Expected")], [R.totals.deviance, R.totals.expected], 1e-7);
    relativelyNear(at(totals, "Actual"), total([...costs.values()]), 1e-12);
    const quasi = BMS.VALIDATE(BMS.GLM(WITH_COST, `cost ~ ${PLAIN} + exposure(exposure)`, "quasi"), WITH_COST);
    relativelyNear([at(quasi, "Deviance"), at(quasi, "Poisson log-likelihood")], [R.quasi.deviance, ""], 1e-9);
  });

  it("has the Gini of plain code, with ties", () => {
    const fit = [...flat(1, "x + exposure(e)"), ["x", 0.3]];
    const row = fc.tuple(fc.nat(5), fc.nat(3), fc.constantFrom(0.1, 0.5, 1, 7));
    fc.assert(
      fc.property(fc.array(row, { maxLength: 25 }), (some) => {
        const data = small([2, 1, 1], ...some);
        const [x, e, y] = ["x", "e", "y"].map((name) => column(data, name));
        near(at(BMS.VALIDATE(fit, data), "Gini"), pairedGini(x, e, y), 1e-12);
      }),
    );
  });

  it("judges a panel fit's chosen rows on their whole past", () => {
    const fit = BMS.SCORE_FIT(POLICIES, `claims ~ zone + ${PANEL}`, 6, 2, 3);
    const late = BMS.PREDICT(fit, POLICIES).filter((_, i) => POLICIES[i + 1][1] > 2022);
    relativelyNear(at(BMS.VALIDATE(fit, POLICIES, "year > 2022"), "Expected"), total(late.flat()), 1e-12);
    relativelyNear(total(column(BMS.LIFT(fit, POLICIES, 5, "year > 2022"), "Expected")), total(late.flat()), 1e-12);
  });

  it("splits all the rows between the fit and its holdout", () => {
    const fit = BMS.GLM(POLICIES, `claims ~ zone + ${PANEL} + holdout(0.3)`);
    const [own, held, all] = [undefined, "holdout", "all"].map((rows) => BMS.VALIDATE(fit, POLICIES, rows));
    for (const label of ["Actual", "Expected", "Deviance"])
      near(at(own, label) + at(held, label), at(all, label), 1e-7);
    near(at(own, "Actual"), at(own, "Expected"), 1e-5);
    refuses(() => BMS.VALIDATE(FIT, POLICIES, "holdout"), /^rows: .*no holdout/);
  });

  it("keeps the Notes of its reading in their released place, and has no Gini without claims", () => {
    const fit = [...flat(1, "x"), ["x=a", 0]];
    const result = BMS.VALIDATE(fit, small(["a", 0, 1], ["a", 0, 1], ["A", 0, 1]));
    const labels = [
      "Squared error",
      "Poisson log-likelihood",
      "Note",
      "Actual",
      "Expected",
      "Deviance",
      "Gini",
      "Note",
    ];
    assert.deepEqual([result.map(([label]) => label), at(result, "Gini")], [labels, ""]);
  });
});

describe("ONE_WAY and LIFT", () => {
  it("add up to VALIDATE's totals, for every kind of fit", () => {
    for (const [fit, data] of [
      [FIT, POLICIES],
      [BMS.GLM(POLICIES, `claims ~ power + ${PANEL}`, "nb2"), POLICIES],
      [BMS.PANEL_FIT(POLICIES, `claims ~ zone + ${PANEL}`, "mvnb"), POLICIES],
      [BMS.COST_FIT(CLAIMS, "cost ~ age + policy(policy)", "lognormal"), CLAIMS],
      [BMS.GLM(WITH_COST, "cost ~ age + count(claims)", "gamma"), WITH_COST],
      [BMS.GLM(WITH_COST, "cost ~ age + exposure(exposure)", "quasi"), WITH_COST],
    ]) {
      const whole = BMS.VALIDATE(fit, data);
      for (const table of [BMS.LIFT(fit, data), ...["zone", "band(power, 6)"].map((by) => BMS.ONE_WAY(fit, data, by))])
        for (const label of ["Actual", "Expected"]) {
          relativelyNear(total(column(table, label)), at(whole, label), 1e-10);
          const back = column(table, `${label} rate`).map((rate, i) => rate * column(table, "Exposure")[i]);
          relativelyNear(back, column(table, label), 1e-12);
        }
    }
  });

  it("shows a Poisson fit's own factor in balance, and a cost's exposure as its claims", () => {
    near(column(BMS.ONE_WAY(FIT, POLICIES, "age"), "Actual/expected"), [1, 1, 1], 1e-7);
    const totals = BMS.ONE_WAY(BMS.GLM(WITH_COST, "cost ~ 1 + count(claims)", "gamma"), WITH_COST, "zone");
    const single = BMS.ONE_WAY(BMS.GLM(CLAIMS, "cost ~ 1", "gamma"), CLAIMS, "zone");
    for (const label of ["Exposure", "Actual", "Expected"])
      relativelyNear(column(totals, label), column(single, label), 1e-7);
  });

  it("gives rising bands of equal exposure in any order of rows, and keeps ties whole", () => {
    const fit = [...flat(1, "x + exposure(e)"), ["x", 0.01]];
    const data = small(...Array.from({ length: 200 }, (_, i) => [i, i % 3, 0.1]));
    const lift = BMS.LIFT(fit, shuffled(data));
    near(lift, BMS.LIFT(fit, data), 1e-9);
    near(column(lift, "Exposure"), Array(10).fill(2), 1e-12);
    assert.ok(column(lift, "Expected rate").every((rate, i, all) => !i || rate > all[i - 1]));
    assert.ok(!lift[0].includes("Note"));
    const tied = small([1, 0, 1], [1, 1, 2], [2, 1, 1]);
    assert.match(said(BMS.LIFT(fit, tied)), /2 bands and not 10/);
    assert.match(said(BMS.LIFT(fit, tied, 2)), /unequal exposure/);
  });

  it("bands many numbers as the band() in its Note does, and gives gaps a level", () => {
    const data = small(
      ...Array.from({ length: 103 }, (_, i) => [["", "NA", "#N/A"][i - 100] ?? Math.sqrt(i), i % 2, 1]),
    );
    const table = BMS.ONE_WAY(flat(0.5), data, "x");
    near(column(table, "Exposure"), [...Array(10).fill(10), 3], 0);
    assert.match(said(table), /\(no value\) holds the 3 rows/);
    const bare = (rows) => rows.map((row) => row.slice(0, 9));
    assert.deepEqual(bare(BMS.ONE_WAY(flat(0.5), data, /band\(.*?\)/.exec(said(table))[0])), bare(table));
    assert.deepEqual(column(BMS.ONE_WAY(flat(1), small(["", 1, 1], ["", 2, 1]), "x"), "Level"), ["(no value)"]);
  });

  it("has Poisson's score interval for rows that vary no more than that", () => {
    const table = BMS.ONE_WAY(flat(2), small(["a", 0, 1], ["b", 2, 1], ["b", 2, 1]), "x");
    near([at(table, "a", "Lower 95%"), at(table, "a", "Upper 95%")], [0, 3.841459 / 2], 1e-6);
    for (const end of ["Lower 95%", "Upper 95%"]) {
      const mean = 4 * at(table, "b", end);
      near((4 - mean) ** 2 / mean, 3.841459, 1e-6);
    }
  });

  it("covers the truth about 95% of the time, and only with policy() where policies repeat", () => {
    const { gamma, poisson } = samplers(11);
    const LEVELS = 400;
    const coverage = (roles, model, draw) => {
      const rows = [["x", "id", "y"]];
      for (let id = 0; id < 60 * LEVELS; id++) {
        const risk = gamma(1.2, 1.2);
        for (let year = 0; year < 3; year++) rows.push([`level ${id % LEVELS}`, id, draw(risk)]);
      }
      return roles.map((role) => {
        const table = BMS.ONE_WAY(flat(1, role, model), rows, "x");
        const upper = column(table, "Upper 95%");
        return column(table, "Lower 95%").filter((lower, i) => lower < 1 && upper[i] > 1).length / LEVELS;
      });
    };
    for (const [model, draw] of [
      ["poisson", poisson],
      ["gamma", (risk) => risk * gamma(2, 2)],
      ["quasi", (risk) => poisson(risk) * gamma(4, 4)],
    ]) {
      const [clustered, naive] = coverage(["policy(id)", "1"], model, draw);
      near(clustered, 0.95, 0.03);
      assert.ok(naive < 0.92, `${model} covers ${naive} with no policy()`);
    }
  });

  it("says where an interval is missing or weak", () => {
    const fit = flat(1, "exposure(e) + policy(x)");
    const table = BMS.ONE_WAY(fit, small(["a", 1, 1], ["b", 0, 0]), "x");
    assert.match(at(table, "a", "Note"), /one policy/);
    assert.deepEqual(table[2], ["b", 0, 0, 0, "", "", "", "", "", "This level has no exposure."]);
    assert.match(said(BMS.LIFT(flat(1, "1", "gamma"), small(["a", 5, 1]), 1)), /no spread/);
    assert.match(said(BMS.LIFT(flat(1, "policy(id)"), small(["a", 5, 1]), 1)), /taken to be independent/);
  });

  it("refuses what it cannot list", () => {
    refuses(() => BMS.ONE_WAY(FIT, POLICIES, "colour"), /no column "colour"/);
    refuses(() => BMS.ONE_WAY(FIT, POLICIES, "policy"), /3000 levels/);
    refuses(() => BMS.ONE_WAY(FIT, POLICIES, "spline(power, 5)"), /^by.*no levels/);
    const serial = added(POLICIES, "n", (_, i) => i + 1);
    refuses(() => BMS.ONE_WAY(FIT, serial, "log(n)"), /^by: .*band\(\)/);
    refuses(() => BMS.LIFT(FIT, POLICIES, 0), /^bands/);
    const [fit, idle] = [flat(1, "exposure(e)"), small(["a", 0, 0], ["b", 0, 0])];
    for (const call of [
      () => BMS.LIFT(fit, idle),
      () => BMS.ONE_WAY(fit, idle, "x"),
      () => BMS.FIT_CHANGE(fit, fit, idle),
    ])
      refuses(call, /no row has any exposure/);
  });
});

describe("LEFT_OUT", () => {
  it("puts real factors before noise and outcomes last, and skips ids and constants", () => {
    const { uniform } = samplers(3);
    let data = WITH_COST;
    for (const [name, value] of Object.entries({
      noise: () => uniform(),
      line: (_, i) => i + 1,
      PolicyNum: ([id]) => 1000 * Number(id.slice(1)),
      country: () => "FR",
    }))
      data = added(data, name, value);
    const fit = BMS.GLM(data, "claims ~ zone + power + exposure(exposure)");
    const table = BMS.LEFT_OUT(fit, data);
    const names = column(table, "Column");
    assert.deepEqual([names[0], names.slice(1, 3).sort(), names.slice(3)], ["age", ["noise", "year"], ["cost"]]);
    assert.ok(at(table, "age", "P-value") < 1e-4 && at(table, "noise", "P-value") > 0.01);
    assert.match(at(table, "cost", "Note"), /result of the claims/);
    assert.match(said(table), /"policy" \(an id.*"line" \(an id.*"PolicyNum" \(an id.*"country" \(constant/);
    for (const [, by, levels] of table.slice(1)) assert.equal(BMS.ONE_WAY(fit, data, by).length - 1, levels);
  });

  it("is not fooled by noise that repeats with the policy", () => {
    const { uniform, gamma, poisson } = samplers(5);
    const names = Array.from({ length: 100 }, (_, j) => `noise${j}`);
    const data = [["id", "y", ...names]];
    for (let id = 0; id < 600; id++) {
      const [risk, noise] = [gamma(1, 1), names.map(() => Math.floor(4 * uniform()))];
      for (let year = 0; year < 4; year++) data.push([id, poisson(risk), ...noise]);
    }
    const alarms = (roles) => column(BMS.LEFT_OUT(flat(1, roles), data), "P-value").filter((p) => p < 0.05).length;
    assert.ok(alarms("policy(id)") <= 10 && alarms("1") > 20);
  });

  it("takes no column for an outcome where every row has a claim", () => {
    assert.ok(!BMS.LEFT_OUT(BMS.GLM(CLAIMS, "cost ~ zone + policy(policy)", "gamma"), CLAIMS)[0].includes("Note"));
  });

  it("keeps its order where P-values underflow", () => {
    const data = [
      ["weak", "strong", "y"],
      ["a", "a", 1e5],
      ["a", "a", 1e5],
      ["a", "b", 3e5],
      ["b", "b", 3e5],
    ];
    const many = [data[0], ...Array(3000).fill(data.slice(1)).flat()];
    const table = BMS.LEFT_OUT(flat(2e5), many);
    assert.deepEqual(
      [column(table, "Column"), column(table, "P-value")],
      [
        ["strong", "weak"],
        [0, 0],
      ],
    );
    // R: pchisq(5000, 9, lower.tail = FALSE, log.p = TRUE)
    near(logPValue(5000, 9), -2475.06817511, 1e-5);
  });

  it("says when there is nothing to check", () => {
    assert.match(said(BMS.LEFT_OUT(flat(1), [["y"], [1], [2]])), /No column is left/);
    const twice = [
      ["y", "x", "x"],
      [1, "a", "b"],
      [2, "b", "a"],
    ];
    assert.match(said(BMS.LEFT_OUT(flat(1), twice)), /2 columns are headed "x"/);
    refuses(() => BMS.LEFT_OUT(flat(1), small(["a", 0, 1])), /no row has a claim/);
  });
});

describe("FIT_CHANGE", () => {
  const old = BMS.GLM(POLICIES, "claims ~ zone + exposure(exposure)");

  it("agrees with the two fits, VALIDATE and PREDICT", () => {
    const change = BMS.FIT_CHANGE(old, FIT, POLICIES);
    const [before, after] = [old, FIT].map((fit) => BMS.PREDICT(fit, POLICIES).flat());
    const moves = after.map((mean, i) => mean / before[i] - 1);
    const exposure = column(POLICIES, "exposure");
    const mean = (f) => total(moves.map((move, i) => exposure[i] * f(Math.abs(move)))) / total(exposure);
    const expected = [
      2 * (at(old, "Log-likelihood") - at(FIT, "Log-likelihood")),
      at(FIT, "AIC") - at(old, "AIC"),
      at(BMS.VALIDATE(FIT, POLICIES), "Gini") - at(BMS.VALIDATE(old, POLICIES), "Gini"),
      mean((move) => move),
      Math.min(...moves),
      Math.max(...moves),
      mean((move) => Number(move > 0.05)),
    ];
    near(
      change.map(([, value]) => value),
      expected,
      1e-7,
    );
  });

  it("compares only what is comparable", () => {
    const between = (a, b) => BMS.FIT_CHANGE(...[a, b].map((text) => BMS.GLM(POLICIES, text)), POLICIES);
    const early = between("claims ~ zone", "claims ~ zone + where(year < 2023)");
    assert.equal(at(early, "Change in AIC"), "");
    assert.ok(at(early, "Change in deviance") < 0);
    assert.match(notes(early), /AICs compare only.*rows in common/);
    const capped = between("claims ~ zone", "cap(claims, 1) ~ zone");
    assert.deepEqual([at(capped, "Change in deviance"), at(capped, "Largest rise")], ["", 0]);
    assert.match(notes(capped), /different responses/);
    refuses(() => between("claims ~ where(year < 2023)", "claims ~ where(year >= 2023)"), /no row in common/);
    refuses(() => BMS.FIT_CHANGE(flat(1), flat(1, "1", "gamma"), small(["a", 1, 1])), /^newFit: .*do not compare/);
  });
});

describe("TERM_TESTS", () => {
  const tests = (data, formula, family?) => BMS.TERM_TESTS(BMS.GLM(data, formula, family), data);

  it("agrees with R's drop1 and with Wald by hand, for the terms that no interaction holds", () => {
    const table = BMS.TERM_TESTS(FIT, POLICIES);
    const { terms, parameters, ratios, wald, pValues } = R.poisson;
    const columns = table[0].slice(0, 5).map((name) => column(table, name));
    relativelyNear(columns, [terms, parameters, ratios, wald, pValues], 1e-5);
  });

  it("uses the sandwich where there is policy()", () => {
    const table = tests(POLICIES, `${CROSSED} + policy(policy)`);
    relativelyNear(column(table, "Wald"), R.poisson.robust, 1e-6);
    assert.match(said(table), /Likelihood ratio takes the rows to be independent/);
  });

  it("agrees with R for nb2, gamma and quasi", () => {
    const ratios = (table) => column(table, "Likelihood ratio");
    relativelyNear(ratios(tests(POLICIES, `claims ~ ${PLAIN} + exposure(exposure)`, "nb2")), R.nb2.ratios, 1e-6);
    relativelyNear(ratios(tests(CLAIMS, `cost ~ ${PLAIN}`, "gamma")), R.gamma.ratios, 1e-6);
    const quasi = tests(WITH_COST, `cost ~ ${PLAIN} + exposure(exposure)`, "quasi");
    relativelyNear([column(quasi, "Wald"), ratios(quasi)], [R.quasi.wald, ["", "", ""]], 1e-6);
  });

  it("agrees with the fits' own likelihoods and errors, for panels, scores and cost effects", () => {
    for (const [data, fitWith] of [
      [POLICIES, (terms) => BMS.PANEL_FIT(POLICIES, `claims ~ ${terms} + ${PANEL}`, "mvnb")],
      [POLICIES, (terms) => BMS.SCORE_FIT(POLICIES, `claims ~ ${terms} + ${PANEL}`, 6, 2, 3, "nb1")],
      [CLAIMS, (terms) => BMS.COST_FIT(CLAIMS, `cost ~ ${terms} + policy(policy)`, "gamma")],
      [CLAIMS, (terms) => BMS.COST_FIT(CLAIMS, `cost ~ ${terms} + policy(policy)`, "lognormal")],
    ]) {
      const [fit, without] = [fitWith("zone + power"), fitWith("zone")];
      const ratio = 2 * (at(fit, "Log-likelihood") - at(without, "Log-likelihood"));
      const wald = (at(fit, "power", "Estimate") / at(fit, "power", "Std error")) ** 2;
      relativelyNear(BMS.TERM_TESTS(fit, data)[2].slice(0, 4), ["power", 1, ratio, wald], 1e-6);
    }
  });

  it("warns where the rows vary far more than the family assumes", () => {
    const { gamma, normal } = samplers(2);
    const drawn = (draw) => small(...Array.from({ length: 2000 }, (_, i) => [i % 2, draw(), 1]));
    assert.ok(
      !tests(
        drawn(() => gamma(0.7, 1)),
        "y ~ x",
        "gamma",
      )[0].includes("Note"),
    );
    assert.match(
      said(
        tests(
          drawn(() => Math.exp(1.5 * normal())),
          "y ~ x",
          "gamma",
        ),
      ),
      /P-values are too small/,
    );
    assert.match(said(tests(small(["a", 0, 1], ["a", 20, 1], ["b", 5, 1]), "y ~ x")), /vary 8.0 times/);
    const heavy = drawn(() => Math.exp(1.5 * normal()));
    assert.match(column(BMS.TARIFF(BMS.GLM(heavy, "y ~ x", "gamma"), heavy), "Note")[0], /intervals should be about/);
  });

  it("drops a spline whole", () => {
    assert.deepEqual(column(tests(POLICIES, "claims ~ spline(power, 6, 8) + zone"), "Parameters"), [3, 3]);
  });

  it("gives no Wald test that would mislead", () => {
    const nested = added(POLICIES, "urban", ([, , zone]) => (zone === "town" ? "yes" : "no"));
    const table = tests(nested, "claims ~ urban + zone");
    near(table[1].slice(1, 5), [0, 0, "", ""], 1e-6);
    assert.match(at(table, "urban", "Note"), /aliased/);
    const empty = tests(small(["a", 2, 1], ["b", 3, 1], ["c", 0, 1], ["c", 0, 1]), "y ~ x");
    assert.match(at(empty, "x", "Note"), /no finite estimate/);
    const few = tests(
      small(["a", 2, 1], ["b", 3, 1], ["c", 1, 1], ["a", 1, 2], ["b", 7, 2], ["c", 4, 2]),
      "y ~ x + policy(e)",
    );
    assert.equal(at(few, "x", "Wald"), "");
    assert.match(at(few, "x", "Note"), /too few policies/);
  });

  it("says when the data is not the fit's, and refuses a fit with no term", () => {
    assert.match(said(BMS.TERM_TESTS(FIT, POLICIES.slice(0, 6001))), /fitted again/);
    refuses(() => tests(POLICIES, "claims ~ 1"), /^fit: it has no term/);
    refuses(() => tests(small(["a", 2, 1], ["b", 3, 1]), "y ~ x", "quasi"), /no spread/);
    const anonymous = POLICIES.map((row) => row.slice(1));
    refuses(() => BMS.TERM_TESTS(BMS.GLM(POLICIES, `${CROSSED} + policy(policy)`), anonymous), /policy\(\)/);
  });
});
