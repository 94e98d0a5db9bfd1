/** Scales that a whole market uses, or once used. */
import { byRules, withAmnesty, type Preset } from "./build.js";

const TEXTBOOK = "Loss Data Analytics (Open Actuarial Textbooks), chapter on bonus-malus";
const FROM_TEXTBOOK = "From a textbook, and not checked against the rules in force.";

const belgianRules = byRules({
  first: 0,
  last: 22,
  entry: 11,
  premiums: [54, 54, 54, 57, 60, 63, 66, 69, 73, 77, 81, 85, 90, 95, 100, 105, 111, 117, 123, 130, 140, 160, 200],
  mostClaims: 5,
  move: (level, claims) => level + 5 * claims - 1,
});

/** The class after one, two and three payments, from each of the classes M (-1) to 13. */
const RUSSIAN_FALLS = [
  [-1, -1, -1, 1, 1, 2, 3, 4, 4, 5, 5, 6, 6, 6, 7],
  [-1, -1, -1, -1, -1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3],
  [-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, 1, 1, 1, 1, 1],
];

const russianRules = byRules({
  first: -1,
  last: 13,
  entry: 3,
  premiums: [392, 294, 225, 176, 117, 100, 91, 83, 78, 74, 68, 63, 57, 52, 46],
  mostClaims: 4,
  move: (level, claims) => (claims ? (RUSSIAN_FALLS[claims - 1]?.[level + 1] ?? -1) : level + 1),
});

export const NATIONAL = {
  belgium: {
    date: "1992",
    rule: "-1 if claim-free; +4 for the first claim and +5 for each further one. Entry at 11 (14 for business use). After four claim-free years running the level is at most 14, which the extra states keep track of.",
    sources: ["Denuit et al. 2007, p. 200 (rules)", "https://leblogdumono.be/bonus-malus/ (premiums)"],
    caveat: "A historical scale, from a textbook and a blog. The entry is that for private use.",
    scale: () => withAmnesty(belgianRules(), 4, 14),
  },
  brazil: {
    date: "Undated textbook",
    rule: "One level cheaper if claim-free; one dearer per claim.",
    sources: [TEXTBOOK],
    caveat: FROM_TEXTBOOK,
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
    date: "Undated pages",
    rule: "One level cheaper if claim-free. One claim takes a 60% discount to 30%, 50% to 20% and the others to 0; two or more take all to 0.",
    sources: ["https://kwiksure.com/car-insurance/no-claims-discount/", "https://www.cjplus.com.hk/en/常見問題"],
    caveat: "From two commercial pages; no official text was seen.",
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
    date: "Undated policy wordings",
    rule: "Universal class (CU): -1 if claim-free; +2, +5, +8 and +11 for one, two, three, and four or more claims. Each insurer sets its own premiums.",
    sources: [
      "https://lawinsider.com/it/clause/tabella-delle-regole-evolutive (two wordings, one of them AXA's)",
      "https://www.berebel.it/en/car-insurance-assistance/car-insurance-faq/merit-classes-differences (entry)",
      "https://generali.it/assistenza/glossario/classe-universale",
    ],
    caveat:
      "It has no premiums. Two policy wordings end at four or more claims and agree on every move after a claim; the table of the regulator, IVASS, was not seen.",
    scale: byRules({ first: 1, last: 18, entry: 14, mostClaims: 4, move: (level, claims) => level + 3 * claims - 1 }),
  },
  malaysia: {
    date: "Undated textbook",
    rule: "One level cheaper if claim-free; any claim loses the whole discount.",
    sources: [TEXTBOOK],
    caveat: FROM_TEXTBOOK,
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
    caveat: "A historical scale, from a textbook. There is no national scale today.",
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
    date: "Undated pages",
    rule: "-1 if claim-free; +3 per claim.",
    sources: [
      "https://www.sk858.com.tw/Blog/blog_car/car20251215-9",
      "https://1library.net/document/y967mp3d-premium-table-compulsory-automobile-liability-insurance-amended-march.html",
    ],
    caveat: "From two web pages; not checked against the rules in force.",
    scale: byRules({
      first: 1,
      last: 10,
      entry: 4,
      premiums: [70, 74, 82, 100, 110, 120, 130, 140, 150, 160],
      mostClaims: 3,
      move: (level, claims) => (claims ? level + 3 * claims : level - 1),
    }),
  },
  "china compulsory": {
    title: "China, compulsory cover",
    date: "Pages of up to 2025",
    rule: "Compulsory liability cover. 10%, 20% and 30% off after one, two and three years with no accident at fault; the base rate after a year with one; 10% more after two or more.",
    sources: [
      "https://w.sf024.com/info/1576122371591690100.html",
      "http://www.wendahu.com/ask/q/qiang1616167.htm",
      "http://jiachangba.com/html/wenda/33441.html (the five regional schemes)",
    ],
    caveat:
      "A fatal accident at fault costs 30% more for a year, which is left out. Four consumer pages agree; the regulator's text was not seen. Regions are sorted into schemes A to E, whose rates were not found; that this table is scheme E's is not confirmed.",
    scale: byRules({
      first: 0,
      last: 4,
      entry: 3,
      premiums: [70, 80, 90, 100, 110],
      mostClaims: 2,
      move: (level, claims) => (claims ? 2 + claims : Math.min(2, level - 1)),
    }),
  },
  india: {
    date: "Undated pages",
    rule: "No claim bonus on the own-damage premium only: 20%, 25%, 35%, 45% and 50% after one to five claim-free years. Any claim takes all of it.",
    sources: [
      "https://cms.phonepe.com/hi/myhelp/insurance/car-insurance/about-car-insurance/how-much-no-claim-bonus-ncb-will-i-earn-if-i-do-not-make-claim (discounts)",
      "http://carinsurancelit.info/2018/07/03/no-claim-bonus-for-car-driver/ (discounts)",
      "https://www.thehindubusinessline.com/portfolio/personal-finance/faqs-on-motor-insurance/article23873514.ece (loss on a claim, from IRDAI)",
    ],
    caveat: "Two sources for the discounts and one for their loss; no official text was seen.",
    scale: byRules({
      first: 0,
      last: 5,
      entry: 0,
      premiums: [100, 80, 75, 65, 55, 50],
      mostClaims: 1,
      move: (level, claims) => (claims ? 0 : level + 1),
    }),
  },
  kosovo: {
    date: "Page created 1 September 2025",
    rule: "One class cheaper if claim-free; three dearer for each claim.",
    sources: ["https://www.bks-ks.org/pagemodels/open?id=5ac99a23-7428-4dae-9a04-d36ddcc7b1e6"],
    caveat: "From one source, the national insurance bureau's site.",
    scale: byRules({
      first: 1,
      last: 19,
      entry: 11,
      premiums: [45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 100, 105, 120, 140, 160, 180, 200, 225, 250],
      mostClaims: 6,
      move: (level, claims) => (claims ? level + 3 * claims : level - 1),
    }),
  },
  russia: {
    date: "Coefficients from 1 April 2022",
    rule: "KBM of compulsory liability cover. One class up after a year with no payment; otherwise by the table. Four or more payments lead to M.",
    sources: [
      "https://51rk.ru/en/chto-znachit-kbm-1-chto-takoe-kbm-v-osago-predydushchii-dogovor-byl-bez-ogranichenii-vyplat-po-nemu-ne-b.html (moves and entry, beside the pre-2022 coefficients)",
      "https://autokresla-isofix.ru/en/problemy-opredeleniya-kbm-skidki-za-bezubytochnoe-osago-chto-takoe-kbm/ (first rows of the moves)",
      "https://github.com/Pelesh1/OSAGO-VKR (15 coefficients by class)",
      "https://dzen.ru/ugsk (date, and both ends)",
    ],
    caveat:
      "No official text was seen. The moves were read only in tables from before 2022: that the reform left them and the entry class alone is not confirmed.",
    scale: () => {
      const scale = russianRules();
      return { ...scale, levels: ["M", ...scale.levels.slice(1)] };
    },
  },
  singapore: {
    date: "Undated page of the insurers' association",
    rule: "Private cars. The discount grows by 10 points a claim-free year to 50%. One claim takes 30 points off it; two or more take all of it.",
    sources: [
      "https://gia.org.sg/consumers/motor-guide/no-claims-discount.htm",
      "http://www.motorinsurancesingapore.com/articles/292/no-claim-discount-ncd-for-car-insurance-policies/",
    ],
    caveat: "Whole in the first source; the second agrees.",
    scale: byRules({
      first: 0,
      last: 5,
      entry: 0,
      premiums: [100, 90, 80, 70, 60, 50],
      mostClaims: 2,
      move: (level, claims) => (claims ? level - 3 * claims : level + 1),
    }),
  },
  "singapore commercial": {
    title: "Singapore, commercial",
    date: "Undated page of the insurers' association",
    rule: "Commercial vehicles and motorcycles. Discounts of 10%, 15% and 20%; any claim takes all of it.",
    sources: [
      "https://gia.org.sg/consumers/motor-guide/no-claims-discount.htm",
      "http://www.motorinsurancesingapore.com/articles/292/no-claim-discount-ncd-for-car-insurance-policies/",
    ],
    caveat: "Whole in the first source; the second agrees on the discounts.",
    scale: byRules({
      first: 0,
      last: 3,
      entry: 0,
      premiums: [100, 90, 85, 80],
      mostClaims: 1,
      move: (level, claims) => (claims ? 0 : level + 1),
    }),
  },
} satisfies Record<string, Preset>;
