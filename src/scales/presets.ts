/** Real scales, each with its sources. */
import { counted } from "../errors.js";
import { sequence } from "../numerics/vectors.js";
import { entryOf, premiumsOf, type Scale } from "./scale.js";

export type PresetName = "belgium" | "brazil" | "hong kong" | "italy" | "malaysia" | "switzerland" | "taiwan";

export interface Preset {
  /** Given where the scale is historical. */
  date?: string;
  rule: string;
  sources: string[];
  scale: () => Scale;
}

interface Rules {
  first: number;
  last: number;
  entry: number;
  premiums?: number[];
  /** The number of claims that stands for that many or more. */
  mostClaims: number;
  /** The next level, which is then kept within the scale. */
  move: (level: number, claims: number) => number;
}

const byRules =
  ({ first, last, entry, premiums, mostClaims, move }: Rules) =>
  (): Scale => {
    const levels = sequence(first, last);
    const within = (level: number): number => Math.min(last, Math.max(first, level)) - first;
    const next = levels.map((level) => sequence(0, mostClaims).map((claims) => within(move(level, claims))));
    return { levels, next, premiums, entry: entry - first };
  };

/**
 * Adds the rule that `years` claim-free years running bring a policy down to `ceiling`, on a scale that is numbered
 * from 0 and falls one level a year. A run of claim-free years needs a state of its own only where the rule would bite.
 */
function withAmnesty(base: Scale, years: number, ceiling: number): Scale {
  const top = base.levels.length - 1;
  const states = [
    ...sequence(0, top).map((level) => ({ level, run: 0 })),
    ...sequence(1, years - 1).flatMap((run) =>
      sequence(ceiling + years - run + 1, top - run).map((level) => ({ level, run })),
    ),
  ].sort((a, b) => a.level - b.level || a.run - b.run);
  const find = (level: number, run: number): number => {
    const index = states.findIndex((state) => state.level === level && state.run === run);
    return index < 0 ? find(level, 0) : index;
  };
  return {
    levels: states.map(({ level, run }) => (run ? `${level} (${counted(run, "claim-free year")})` : level)),
    next: states.map(({ level, run }) =>
      base.next[level].map((next, claims) => {
        if (claims) return find(next, 0);
        return run + 1 === years ? find(Math.min(ceiling, next), 0) : find(next, run + 1);
      }),
    ),
    premiums: states.map(({ level }) => premiumsOf(base)[level]),
    entry: find(entryOf(base), 0),
  };
}

const TEXTBOOK = "Loss Data Analytics (Open Actuarial Textbooks), chapter on bonus-malus";

const belgianRules = byRules({
  first: 0,
  last: 22,
  entry: 11,
  premiums: [54, 54, 54, 57, 60, 63, 66, 69, 73, 77, 81, 85, 90, 95, 100, 105, 111, 117, 123, 130, 140, 160, 200],
  mostClaims: 5,
  move: (level, claims) => level + 5 * claims - 1,
});

export const PRESETS: Record<PresetName, Preset> = {
  belgium: {
    date: "1992",
    rule: "-1 if claim-free; +4 for the first claim and +5 for each further one. Entry at 11 (14 for business use). After four claim-free years running the level is at most 14, which the extra states keep track of.",
    sources: ["Denuit et al. 2007, p. 200 (rules)", "https://leblogdumono.be/bonus-malus/ (premiums)"],
    scale: () => withAmnesty(belgianRules(), 4, 14),
  },
  brazil: {
    rule: "One level cheaper if claim-free; one dearer per claim.",
    sources: [TEXTBOOK],
    scale: byRules({
      first: 0,
      last: 6,
      entry: 0,
      premiums: [100, 90, 85, 80, 75, 70, 65],
      mostClaims: 6,
      move: (level, claims) => (claims ? level - claims : level + 1),
    }),
  },
  "hong kong": {
    rule: "One level cheaper if claim-free. One claim takes a 60% discount to 30%, 50% to 20% and the others to 0; two or more take all to 0.",
    sources: ["https://kwiksure.com/car-insurance/no-claims-discount/", "https://www.cjplus.com.hk/en/常見問題"],
    scale: byRules({
      first: 0,
      last: 5,
      entry: 0,
      premiums: [100, 80, 70, 60, 50, 40],
      mostClaims: 2,
      move: (level, claims) => (claims ? level - 3 * claims : level + 1),
    }),
  },
  italy: {
    rule: "The universal class (CU): -1 if claim-free; +(3k - 1) for k claims. Each insurer sets its own premiums. The rule for five or more claims was not confirmed.",
    sources: [
      "https://berebel.zendesk.com/hc/it/articles/22365324604305-Quante-sono-e-come-funzionano-le-classi-di-merito",
      "https://motorimagazine.it/cose-bonus-malus-assicurazione/amp",
      "https://generali.it/assistenza/glossario/classe-universale",
    ],
    scale: byRules({ first: 1, last: 18, entry: 14, mostClaims: 6, move: (level, claims) => level + 3 * claims - 1 }),
  },
  malaysia: {
    rule: "One level cheaper if claim-free; any claim loses the whole discount.",
    sources: [TEXTBOOK],
    scale: byRules({
      first: 0,
      last: 5,
      entry: 0,
      premiums: [100, 75, 70, 61.67, 55, 45],
      mostClaims: 1,
      move: (level, claims) => (claims ? 0 : level + 1),
    }),
  },
  switzerland: {
    date: "1990s",
    rule: "One level cheaper if claim-free; four dearer per claim.",
    sources: [TEXTBOOK],
    scale: byRules({
      first: 0,
      last: 21,
      entry: 12,
      premiums: [270, 250, 230, 215, 200, 185, 170, 155, 140, 130, 120, 110, 100, 90, 80, 75, 70, 65, 60, 55, 50, 45],
      mostClaims: 6,
      move: (level, claims) => (claims ? level - 4 * claims : level + 1),
    }),
  },
  taiwan: {
    rule: "-1 if claim-free; +3 per claim.",
    sources: [
      "https://www.sk858.com.tw/Blog/blog_car/car20251215-9",
      "https://1library.net/document/y967mp3d-premium-table-compulsory-automobile-liability-insurance-amended-march.html",
    ],
    scale: byRules({
      first: 1,
      last: 10,
      entry: 4,
      premiums: [70, 74, 82, 100, 110, 120, 130, 140, 150, 160],
      mostClaims: 3,
      move: (level, claims) => (claims ? level + 3 * claims : level - 1),
    }),
  },
};
