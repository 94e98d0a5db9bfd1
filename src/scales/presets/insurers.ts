/** Scales of single insurers, in markets that have no common one. */
import { byRules, type Preset } from "./build.js";

export const INSURERS = {
  netherlands: {
    title: "Netherlands, one insurer",
    date: "Undated",
    rule: "One insurer's ladder; there is no national one. One step up if claim-free; five down for the first claim and six for each further one, up to four claims. Step 5 is the one for no claim-free years.",
    sources: [
      "https://expydoc.com/doc/6639886/de-no-claimladder-schade--vrije-jaren-huidige-no",
      "https://overstappen.nl/autoverzekering/schadevrije-jaren/bonus-malus-ladder (the usual fall of five steps)",
    ],
    caveat: "One insurer's scale, from one source that does not name the insurer. It may no longer be sold.",
    scale: byRules({
      first: 1,
      last: 31,
      entry: 5,
      premiums: [
        100, 75, 67, 59, 50, 46, 44.5, 43, 41.5, 40, 38.5, 37, 36, 35, 34, 33, 32, 31, 30, 29, 28, 27, 26.5, 26, 25.5,
        25, 25, 25, 25, 25, 25,
      ],
      mostClaims: 4,
      move: (level, claims) => level + 1 - 6 * claims,
    }),
  },
  "switzerland insurer": {
    title: "Switzerland, one insurer",
    date: "Undated",
    rule: "One large insurer's scale; there is no national one. One level cheaper if claim-free; four dearer for each claim. A new driver starts at 100%.",
    sources: [
      "https://esurance.ch/versicherungsratgeber/bonusschutz/",
      "https://lawinsider.com/de/clause/prämienstufensystem (one level a claim-free year)",
    ],
    caveat:
      "One insurer's scale; the source does not name the insurer. It gives the source's two examples (750 to 1,125 and 2,500 to 3,750 francs). The claim-free step was read in another insurer's wording.",
    scale: byRules({
      first: 1,
      last: 18,
      entry: 14,
      premiums: [30, 33, 36, 40, 45, 50, 55, 60, 65, 70, 75, 80, 90, 100, 110, 120, 130, 150],
      mostClaims: 5,
      move: (level, claims) => (claims ? level + 4 * claims : level - 1),
    }),
  },
  "united kingdom insurer": {
    title: "United Kingdom, one insurer",
    date: "Undated",
    rule: "One policy wording's unprotected scale, in years of discount. A claim-free year adds one, to five or more. One claim takes two away, two claims four, and three or more all. It gives no premiums.",
    sources: ["https://www.stuartcollins.com/noclaims/"],
    caveat: "One insurer's scale, from one source, with no premiums. Insurers differ.",
    scale: byRules({
      first: 0,
      last: 5,
      entry: 0,
      mostClaims: 3,
      move: (level, claims) => (claims ? level - 2 * claims : level + 1),
    }),
  },
} satisfies Record<string, Preset>;
