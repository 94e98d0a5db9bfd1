import assert from "node:assert/strict";
import fc from "fast-check";
import { BMS, BmsError } from "../functions/index.js";
import { quoteName } from "../src/regression/formula.js";
import { parseFormula } from "../src/regression/parse.js";
import { column, near } from "./support/check.js";
import { AWKWARD } from "./support/samples.js";

describe("text stays text", () => {
  for (const name of AWKWARD) {
    it(`${name} goes through a fit, TARIFF and PREDICT, as a column and as every level`, () => {
      const data = [[name, "n"], ...AWKWARD.map((level, i) => [level, i + 1])];
      const fit = BMS.GLM(data, `n ~ factor(${quoteName(name)}, ${quoteName(name)})`);
      assert.deepEqual(
        new Set(column(BMS.TARIFF(fit, data), "Level")),
        new Set(AWKWARD.map((level) => `${name}=${level}`)),
      );
      near(
        BMS.PREDICT(fit, data),
        data.slice(1).map(([, n]) => [n]),
        1e-8,
      );
      const slope = [[name, "n"], [0, 1], [1, 3]]; // prettier-ignore
      near(BMS.PREDICT(BMS.GLM(slope, `n ~ ${quoteName(name)}`), slope), [[1], [3]], 1e-8);
    });
  }

  it("keeps such names as the levels of a scale, and as policy ids", () => {
    const scale = [
      ["Level", 0, "1+"],
      ...AWKWARD.map((level, i) => [level, AWKWARD[Math.max(0, i - 1)], AWKWARD.at(-1)]),
    ];
    assert.deepEqual(
      BMS.STATIONARY(scale, 0.1)
        .slice(1)
        .map(([level]) => level),
      AWKWARD,
    );
    assert.deepEqual(
      BMS.STATIONARY(BMS.TRANSITION(scale, 0.1))
        .slice(1)
        .map(([level]) => level),
      AWKWARD,
    );
    const data = [["id", "t", "n"], ...AWKWARD.flatMap((id, i) => [1, 2].map((t) => [id, t, i % 3]))];
    assert.deepEqual(
      BMS.NEXT_PREMIUM(BMS.PANEL_FIT(data, "n ~ policy(id) + period(t)", "mvnb"), data)
        .slice(1)
        .map(([id]) => id),
      AWKWARD,
    );
  });

  it("has a formula parser that reads back any quoted name, and fails only with our own error", () => {
    const name = fc
      .string({ minLength: 1 })
      .filter((text) => text === text.replace(/ +/g, " ").trim() && !/^n$/i.test(text));
    fc.assert(
      fc.property(name, (text) => assert.equal(parseFormula(`n ~ ${quoteName(text)}`, "formula").terms[0].name, text)),
      { numRuns: 500 },
    );
    const piece = fc.oneof(
      fc.constantFrom(...'~+(),;[]"1 ', "factor", "history", "policy", "n", "x"),
      fc.string({ unit: "binary", maxLength: 3 }),
    );
    const holds = (pieces) => {
      try {
        return parseFormula(`n ~ ${pieces.join("")}`, "formula").response === "n";
      } catch (error) {
        return error instanceof BmsError && error.argument === "formula";
      }
    };
    fc.assert(fc.property(fc.array(piece, { maxLength: 12 }), holds), { numRuns: 3000 });
  });
});
