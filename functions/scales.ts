/** Scales. */
import { partsOf, type ClaimType } from "../src/counts/model.js";
import { balanced, currentIncome } from "../src/scales/fair.js";
import { matrixSteadyState } from "../src/scales/markov.js";
import { efficiencies, scaleMetrics } from "../src/scales/metrics.js";
import { levelMoments } from "../src/scales/moments.js";
import { fitPremiums } from "../src/scales/premium-list.js";
import { PRESETS, type PresetName } from "../src/scales/presets.js";
import { hasTariff, relativities, spreadOf, standardised, type RelativityMethod } from "../src/scales/relativities.js";
import { retentions } from "../src/scales/retention.js";
import { nextLevel, stepScale, type Level, type Scale } from "../src/scales/scale.js";
import { bookShares, meanPremiums, transientShares, type PremiumMeasure } from "../src/scales/shares.js";
import { meansBy, rowsBy, totalsBy, type Rows } from "../src/scales/states.js";
import { entryShares } from "../src/scales/walk.js";
import { Year } from "../src/scales/year.js";
import type { Argument } from "./cells/argument.js";
import { findLabel, noteRows, orBlank } from "./cells/block.js";
import { readBook } from "./cells/book.js";
import { broadcast, broadcastAll, numbers } from "./cells/broadcast.js";
import type { Cell, Grid, Result, Table } from "./cells/cell.js";
import { Levels, levelTable } from "./cells/levels.js";
import { readMatrix } from "./cells/matrix.js";
import { readModel } from "./cells/model.js";
import { withNotes } from "./cells/notes.js";
import { CLAIMS, FREQUENCY, LEVELS, POSITIVE, SCALE_YEARS, WHOLE } from "./cells/rules.js";
import { readRules, readScale, scaleTable, withUnitNoted } from "./cells/scale.js";
import { States } from "./cells/states.js";

function stepRules(levels: Argument, down: Argument, up: Argument, entry?: Argument, first?: Argument): Scale {
  const lowest = first?.number({ whole: true, least: -1e9, most: 1e9 });
  const scale = stepScale(levels.number(LEVELS), down.number(WHOLE), up.number(WHOLE), lowest);
  return { ...scale, entry: entry && new Levels(scale.levels).indexIn(entry) };
}

/**
 * A -down/+up scale, as a table that you may also copy and edit. The lowest level is the best.
 *
 * A list of premiums that is too short is continued by its last step, and one that is too long loses its end. A last
 * column, Note, then says so.
 * @customfunction
 * @param levels How many levels it has.
 * @param down The levels lost for a claim-free year.
 * @param up The levels added for each claim.
 * @param entry The level of a new policy.
 * @param premiums A list with a premium for each level, the lowest level first.
 * @param first The number of the lowest level. 1 by default.
 * @example =BMS.STEP_SCALE(9, 1, 3, 4, {75; 80; 90; 95; 100; 150; 170; 185; 250}, 0)
 * @gives 4 / 1: 7
 */
export function STEP_SCALE(
  levels: Argument,
  down: Argument,
  up: Argument,
  entry?: Argument,
  premiums?: Argument,
  first?: Argument,
): Table {
  const scale = stepRules(levels, down, up, entry, first);
  const fitted = premiums && fitPremiums(premiums.list(POSITIVE), scale.levels.length);
  return withNotes(scaleTable({ ...scale, premiums: fitted?.premiums }), fitted?.notes ?? []);
}

/**
 * A -down/+up scale. Prefer STEP_SCALE, as SCALE is also the name of an Excel 4 macro function.
 *
 * It gives the same table, but refuses a list of premiums that does not match the levels.
 * @customfunction
 * @param levels How many levels it has.
 * @param down The levels lost for a claim-free year.
 * @param up The levels added for each claim.
 * @param entry The level of a new policy.
 * @param premiums A list with a premium for each level, the lowest level first.
 * @param first The number of the lowest level. 1 by default.
 * @example =BMS.SCALE(9, 1, 3, 4, {75; 80; 90; 95; 100; 150; 170; 185; 250}, 0)
 * @gives 4 / 1: 7
 */
export function SCALE(
  levels: Argument,
  down: Argument,
  up: Argument,
  entry?: Argument,
  premiums?: Argument,
  first?: Argument,
): Table {
  const scale = stepRules(levels, down, up, entry, first);
  return scaleTable({ ...scale, premiums: premiums?.listOf(scale.levels.length, POSITIVE) });
}

/**
 * A real scale or, with no name, the list of them with their dates, rules, sources and caveats.
 *
 * A system with memory has a row for each state, named by its level and then what it remembers: "1.25 (1 claim-free year)".
 * @customfunction
 * @param name The country, and the kind of scale where it has several.
 * @example =BMS.PRESET("belgium")
 * @gives 22 / Premium: 200
 */
export function PRESET(name?: PresetName): Table {
  if (name) return scaleTable(PRESETS[name].scale());
  const rows = Object.entries(PRESETS).map(([key, { date, rule, sources, caveat }]) => [
    key,
    date,
    rule,
    sources.join("; "),
    caveat,
  ]);
  return [["Name", "Date", "Rule", "Source", "Caveat"], ...rows];
}

/**
 * The level next year.
 *
 * In a scale with memory, a bare level stands for its state that remembers nothing or, if it has none, for its first. Where
 * levels are coefficients, 85 is read as 0.85.
 * @customfunction
 * @param scale A scale table.
 * @param level This year's level, or a range of them.
 * @param claims This year's claims, or a range of them.
 * @example =BMS.NEXT_LEVEL(BMS.STEP_SCALE(9, 1, 3), 2, 1)
 * @gives 5
 */
export function NEXT_LEVEL(scale: Argument, level: Argument, claims: Argument): Result {
  const rules = readRules(scale);
  const levels = new States(rules);
  const from = { argument: level, values: level.grid((position) => levels.indexAt(level, position)) };
  return broadcast([from, numbers(claims, CLAIMS)], (i, k) => rules.levels[nextLevel(rules, i, k)]);
}

/** @param problem Why a model with more than one frequency will not do. */
function readPoisson(argument: Argument, problem: string): { mean: number; types?: ClaimType[] } {
  const model = readModel(argument);
  const spreads = partsOf(model).map(({ law }) => law.spread());
  const [points] = spreads;
  if (spreads.length > 1 || !Array.isArray(points) || points.length > 1)
    argument.fail(`${problem} Give one Poisson frequency.`);
  return { mean: points[0].frequency, types: model.types };
}

/**
 * The transition matrix of a scale at one Poisson frequency: from-level down, to-level across.
 * @customfunction
 * @param scale A scale table.
 * @param frequency The yearly claim frequency: a number, or a Poisson model, which may have CLAIM_TYPES.
 * @param layout "matrix" (the default), or "list" for a table From, To, Chance of the moves that can happen, which suits a large scale.
 * @example =BMS.TRANSITION(BMS.STEP_SCALE(9, 1, 3), 0.246)
 * @gives 1 / 4: 0.192353
 */
export function TRANSITION(scale: Argument, frequency: Argument, layout: "matrix" | "list" = "matrix"): Table {
  const rules = readRules(scale);
  const { mean, types } = readPoisson(
    frequency,
    "a mixture of frequencies is not a Markov chain, so it has no matrix.",
  );
  const year = new Year(rules, types);
  const chances = year.chances(mean);
  const matrix = levelTable(["From \\ To", ...rules.levels], rules.levels, (i) => [...year.row(i, mean, chances)]);
  return layout === "list" ? movesIn(matrix) : matrix;
}

function movesIn([header, ...rows]: Table): Table {
  const moves = rows.flatMap((row) =>
    row.flatMap((chance, to) => (to && chance ? [[row[0], header[to], chance]] : [])),
  );
  return [["From", "To", "Chance"], ...moves];
}

function shareTable(header: Cell[], levels: Level[], columns: Float64Array[], by: Rows): Table {
  const groups = rowsBy({ levels }, by);
  const shares = columns.map((column) => totalsBy(groups, column));
  return levelTable(header, groups.names, (i) => shares.map((column) => column[i]));
}

/**
 * The share of policies at each level, in the steady state or in another book.
 * @customfunction
 * @cancelable
 * @param scale A scale table or, with no model, a transition matrix (labelled or bare).
 * @param model A model block, or a number for a Poisson law.
 * @param years As in RELATIVITIES.
 * @param by As in RELATIVITIES.
 * @example =BMS.STATIONARY(BMS.STEP_SCALE(9, 1, 3), BMS.MODEL("nb", 1.6049, 15.8778))
 * @gives 1 / Share: 0.687545
 */
export function STATIONARY(scale: Argument, model?: Argument, years?: Argument, by: Rows = "state"): Table {
  if (!model) {
    years?.fail("a book needs a scale table and a model; a transition matrix has only its steady state.");
    const { levels, chances } = readMatrix(scale);
    return shareTable(["Level", "Share"], levels, [matrixSteadyState(chances, levels)], by);
  }
  const rules = readRules(scale);
  return shareTable(["Level", "Share"], rules.levels, [bookShares(rules, readModel(model), readBook(years))], by);
}

/**
 * The share of policies at each level (down), year by year (across).
 * @customfunction
 * @cancelable
 * @param scale A scale table.
 * @param model A model block, or a number for a Poisson law.
 * @param years A number n for 0 to n years elapsed, or a list of years.
 * @param start A level, a list of shares, or a table of Level and Share. By default the entry level.
 * @param by As in RELATIVITIES.
 * @example =BMS.TRANSIENT(BMS.STEP_SCALE(9, 1, 3, 5), 0.05461, 10)
 * @gives 1 / 10: 0.8042
 */
export function TRANSIENT(
  scale: Argument,
  model: Argument,
  years: Argument,
  start?: Argument,
  by: Rows = "state",
): Table {
  const rules = readRules(scale);
  const elapsed = years.steps(SCALE_YEARS);
  const first = start ? new States(rules).sharesIn(start) : entryShares(rules);
  const shares = transientShares(rules, readModel(model), elapsed, first);
  return shareTable(["Level \\ Years", ...elapsed], rules.levels, shares, by);
}

/**
 * The premium that each level deserves, allowing for the a priori tariff (Taylor).
 *
 * With true frequency L and a priori frequency m, Frequency is E[L | level] and Prior is E[m | level]. The methods are
 * taylor, Frequency / Prior; norberg, E[L/m | level]; linear, the least-squares line of L/m on the level's position;
 * and tan, E[m L | level] / E[m^2 | level]. A level that nobody reaches has share 0 and no relativity.
 * @customfunction
 * @cancelable
 * @param scale A scale table.
 * @param model A model block: a portfolio for a priori classes.
 * @param method "taylor" (the default), "norberg", "linear" or "tan".
 * @param years The book: a list of years since entry to average over, or an OPEN_BOOK. By default the steady state.
 * @param standard A level. Adds the column Premium, which is 100 there.
 * @param by "state" (the default) for each row of the scale, or "level" to take the states of a level together.
 * @example =BMS.RELATIVITIES(BMS.STEP_SCALE(6, 1, 5), BMS.MODEL("nb", 1, 10))
 * @gives 6 / Relativity: 1.909091
 */
export function RELATIVITIES(
  scale: Argument,
  model: Argument,
  method: RelativityMethod = "taylor",
  years?: Argument,
  standard?: Argument,
  by: Rows = "state",
): Table {
  const rules = readRules(scale);
  const rows = { levels: rowsBy(rules, by).names };
  const base = standard && new States(rows).indexIn(standard);
  const ratings = relativities(rules, readModel(model), method, readBook(years), by);
  const premiums = base === undefined ? undefined : standardised(rows, ratings, base);
  const header = ["Level", "Share", "Frequency", "Prior", "Relativity", ...(premiums ? ["Premium"] : [])];
  return levelTable(header, rows.levels, (i) => {
    const { share = 0, frequency, prior, relativity } = ratings[i] ?? {};
    return [share, frequency, prior, relativity, ...(premiums ? [premiums[i]] : [])].map(orBlank);
  });
}

/**
 * A scale's current premiums beside the fair ones, and beside those that ignore the a priori classes.
 *
 * A policy pays its a priori frequency m times its premium P. Both columns are scaled to the income E[m P] of the current
 * premiums or, where the scale has none, to an income that just meets the claims. A model with no classes allows for no
 * tariff, so the two columns then say the same; PORTFOLIO_OF gives the classes of a tariff. By state, each state is rated on
 * its own; FAIR_SCALE keeps together those that pay one premium. By level, Current is the mean of its states, weighted by m.
 * @customfunction
 * @cancelable
 * @param scale A scale table.
 * @param model A model block: a portfolio for a priori classes.
 * @param method As in RELATIVITIES.
 * @param years As in RELATIVITIES.
 * @param by As in RELATIVITIES.
 * @example =BMS.FAIR_PREMIUMS(BMS.STEP_SCALE(6, 1, 5), BMS.MODEL("nb", 1, 10))
 * @gives 6 / Fair: 190.9091
 */
export function FAIR_PREMIUMS(
  scale: Argument,
  model: Argument,
  method: RelativityMethod = "taylor",
  years?: Argument,
  by: Rows = "state",
): Table {
  const rules = readScale(scale);
  const moments = levelMoments(rules, readModel(model), readBook(years));
  const [groups, income] = [rowsBy(rules, by), currentIncome(rules, moments)];
  const current = rules.premiums && meansBy(groups, rules.premiums, moments.byTariff.weight);
  const fair = balanced(rules, moments, groups, method, "relativity", income);
  const naive = balanced(rules, moments, groups, method, "frequency", income);
  return levelTable(["Level", "Current", "Fair", "Ignoring classes"], groups.names, (i) =>
    [current?.[i], fair[i], naive[i]].map(orBlank),
  );
}

const NO_TARIFF =
  "The model has no a priori classes, so no tariff is allowed for. If you have one, these premiums count it twice: " +
  "take the model from PORTFOLIO_OF.";

/**
 * The greatest fair premium over the least, and how far ignoring the a priori classes would overstate that spread.
 *
 * A model with no classes allows for no tariff, and has no Overstatement.
 * @customfunction
 * @cancelable
 * @param scale A scale table.
 * @param model A model block: a portfolio for a priori classes.
 * @param method As in RELATIVITIES.
 * @param years As in RELATIVITIES.
 * @param by As in RELATIVITIES.
 * @example =BMS.SCALE_SPREAD(BMS.STEP_SCALE(6, 1, 5), BMS.MODEL("nb", 1, 10))
 * @gives Spread: 2.863636
 */
export function SCALE_SPREAD(
  scale: Argument,
  model: Argument,
  method: RelativityMethod = "taylor",
  years?: Argument,
  by: Rows = "state",
): Table {
  const [rules, risks] = [readRules(scale), readModel(model)];
  const ratings = relativities(rules, risks, method, readBook(years), by);
  const [fair, naive] = [spreadOf(ratings, "relativity"), spreadOf(ratings, "frequency")];
  return [
    ["Spread", orBlank(fair)],
    ["Spread ignoring classes", orBlank(naive)],
    ["Overstatement", orBlank(hasTariff(risks) ? fair && naive && naive / fair : undefined)],
    ...noteRows(fair && naive ? [] : ["Some level's premium is not positive, so a ratio of premiums means nothing."]),
    ...noteRows(hasTariff(risks) ? [] : [NO_TARIFF]),
  ];
}

/**
 * A scale's mean premium, RSAL, CV, efficiency and income, and the years it takes to reach the steady state.
 *
 * RSAL is (mean - least) / (greatest - least) premium. Efficiency is the portfolio mean of EFFICIENCY. Years to converge
 * is the first year in which half the summed absolute gap to the steady state, from entry, is under 0.01. These two
 * are empty for any book but the steady state. Income is as in ACCURACY.
 * @customfunction
 * @cancelable
 * @param scale A scale table with premiums.
 * @param model A model block, or a number for a Poisson law.
 * @param years As in RELATIVITIES.
 * @example =BMS.SCALE_METRICS(BMS.PRESET("malaysia"), 0.1)
 * @gives Mean premium: 56.58
 */
export function SCALE_METRICS(scale: Argument, model: Argument, years?: Argument): Table {
  const metrics = scaleMetrics(withUnitNoted(scale), readModel(model), readBook(years));
  return [
    ["Mean premium", metrics.meanPremium],
    ["RSAL", orBlank(metrics.rsal)],
    ["CV", metrics.cv],
    ["Efficiency", orBlank(metrics.efficiency)],
    ["Years to converge", orBlank(metrics.yearsToConverge)],
    ...noteRows(metrics.notes),
    ["Income", orBlank(metrics.income)],
  ];
}

/**
 * The mean premium or the income of a cohort, so many years after it entered a scale.
 * @customfunction
 * @cancelable
 * @param scale A scale table with premiums and an entry level.
 * @param model A model block, or a number for a Poisson law.
 * @param years The years since entry, or a range of them.
 * @param measure "mean" (the default), or "income": what the cohort pays for each unit of its claims, as in ACCURACY.
 * @example =BMS.MEAN_PREMIUM(BMS.PRESET("malaysia"), 0.1, 1)
 * @gives 77.379
 */
export function MEAN_PREMIUM(
  scale: Argument,
  model: Argument,
  years: Argument,
  measure: PremiumMeasure = "mean",
): Grid {
  return broadcastAll([numbers(years, SCALE_YEARS)], (all) =>
    meanPremiums(readScale(scale), readModel(model), all, measure),
  );
}

/**
 * Loimaranta's efficiency: d ln(mean stationary premium) / d ln(frequency). A perfectly fair scale has 1.
 * @customfunction
 * @cancelable
 * @param scale A scale table with premiums.
 * @param frequency A yearly claim frequency, a range of them, or a Poisson model, which may have CLAIM_TYPES.
 * @example =BMS.EFFICIENCY(BMS.STEP_SCALE(9, 1, 3, 4, {75; 80; 90; 95; 100; 150; 170; 185; 250}, 0), 0.2)
 * @gives 0.542701
 */
export function EFFICIENCY(scale: Argument, frequency: Argument): Grid {
  if (findLabel(frequency, "Model")) {
    const { mean, types } = readPoisson(frequency, "SCALE_METRICS gives the mean efficiency over many frequencies.");
    return efficiencies(readScale(scale), [mean], types)[0];
  }
  return broadcastAll([numbers(frequency, FREQUENCY)], (all) => efficiencies(readScale(scale), all));
}

/**
 * The hunger for bonus: at each level, the cost below which a policyholder does better not to report a claim.
 *
 * Claims come at the start of the year, and their costs are log-normal. A retention is negative where a claim would
 * lower later premiums.
 * @customfunction
 * @cancelable
 * @param scale A scale table with premiums.
 * @param frequency The yearly frequency of all accidents, reported or not.
 * @param basePremium The money paid at a level whose premium is 100 or, if all premiums are under 10, is 1.
 * @param meanCost The mean cost of an accident.
 * @param costCV The coefficient of variation of that cost.
 * @param discount The yearly discount factor, such as 0.94.
 * @example =BMS.RETENTION(BMS.STEP_SCALE(9, 1, 3, 4, {75; 80; 90; 95; 100; 150; 170; 185; 250}, 0), 0.12, 600, 2500, 1.5, 0.94)
 * @gives 4 / Retention: 1845.16
 */
export function RETENTION(
  scale: Argument,
  frequency: Argument,
  basePremium: Argument,
  meanCost: Argument,
  costCV: Argument,
  discount: Argument,
): Table {
  const rules = withUnitNoted(scale);
  const rows = retentions(rules, {
    frequency: frequency.number(FREQUENCY),
    basePremium: basePremium.number(POSITIVE),
    meanCost: meanCost.number(POSITIVE),
    costCv: costCV.number(POSITIVE),
    discount: discount.number({ above: 0, most: 0.999999 }),
  });
  return levelTable(["Level", "Retention", "Unreported", "Reported frequency", "Present value"], rules.levels, (i) => [
    rows[i].retention,
    rows[i].unreported,
    rows[i].reportedFrequency,
    rows[i].presentValue,
  ]);
}
