import assert from "node:assert/strict";
import { impactFindings, spelled } from "../taskpane/wizards/score/findings.js";

describe("the findings of Claim score", () => {
  it("warns when a claim costs more the later it comes", () =>
    assert.match(impactFindings([[0.182], [0.795]]).join(" "), /18\.2% if it comes in year 1, and by 79\.5%.*warn/));

  it("spells out the codes of models", () =>
    assert.deepEqual(["score-nb2", "nbbeta*"].map(spelled), [
      "score-nb2 (claim score, Negative binomial 2)",
      "nbbeta* (Negative binomial-beta, with earlier claims)",
    ]));
});
