/**
 * One small set of frequencies that stands for a model under every rule of a search.
 *
 * They are the Gauss nodes of the model's law in x = L / (L + 3 mean), in which the shares of the levels are smooth
 * and bounded. Each moment has its own weights, the integrals of the nodes' Lagrange polynomials. The set grows until
 * it gives the moments of a few trial scales, from the gentlest to the harshest, as the full quadrature does.
 */
import { expectation, type Prior } from "../counts/expectation.js";
import type { ClaimType, Model } from "../counts/model.js";
import { gaussRules } from "../numerics/gauss-rule.js";
import { dot, sequence, sum } from "../numerics/vectors.js";
import type { Book } from "../scales/book.js";
import { stepScale } from "../scales/scale.js";
import { meanFrequency, occupancy, SHARE_FLOOR } from "../scales/shares.js";

export interface Nodes {
  /** The model's mean frequency. */
  unit: number;
  types?: ClaimType[];
  frequencies: number[];
  /** The weights of the nodes for E[w], E[w H] and E[w H^2] in turn: with w = 1, then m, then m^2. */
  measures: Float64Array[];
}

/** The error allowed in a trial scale's moments, summed over its levels, as a share of their total. */
export const [EXACT, SCREENING] = [2e-8, 3e-3];

const SIZES = [5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 128];
/** The frequency at x = 1/2, in means. */
const MIDDLE = 3;
const MEASURES = sequence(0, 8);
/** The measure E[m], which lies between the others. */
const CENTRAL = 3;
/** Points with less of every measure than this are left out. */
const WEIGHTLESS = 1e-18;

function densities(frequency: number, prior: Prior, unit: number): number[] {
  const { inverseSquare, inverse, mean, square } = prior;
  const powers = [inverseSquare * unit ** 2, inverse * unit, 1, mean / unit, square / unit ** 2];
  return MEASURES.map((n) => (frequency / unit) ** (n % 3) * powers[2 + Math.floor(n / 3) - (n % 3)]);
}

/** The policies at each level of the trial scales, end to end. */
function trials(model: Model, book: Book, levels: number): { size: number; at: (frequency: number) => number[] } {
  const rules = [
    [1, 1],
    [1, 3],
    [1, levels],
    [2, 1],
  ];
  const books = rules.map(([down, up]) =>
    occupancy({ ...stepScale(levels, down, up), entry: levels >> 1 }, model, book),
  );
  const known = new Map<number, number[]>();
  const at = (frequency: number): number[] => {
    const policies = known.get(frequency) ?? books.flatMap((inForce) => Array.from(inForce.policies(frequency)));
    known.set(frequency, policies);
    return policies;
  };
  return { size: rules.length * levels, at };
}

/** Every point of a quadrature that integrates the trial scales. */
function allNodes(model: Model, trial: ReturnType<typeof trials>): Nodes {
  const unit = meanFrequency(model);
  const seen = new Map<number, number[]>();
  const masses = new Map<number, number[]>();
  const values = (frequency: number, prior: Prior): number[] => {
    const density = densities(frequency, prior, unit);
    seen.set(frequency, density);
    return [...density, ...trial.at(frequency)];
  };
  expectation(model, MEASURES.length + trial.size, values, {
    floor: SHARE_FLOOR,
    onPoint({ frequency, weight }) {
      const mass = seen.get(frequency)?.map((density, n) => weight * density + (masses.get(frequency)?.[n] ?? 0));
      if (mass?.some((part) => part > WEIGHTLESS)) masses.set(frequency, mass);
    },
  });
  const measures = MEASURES.map((n) => Float64Array.from(masses.values(), (mass) => mass[n]));
  return { unit, types: model.types, frequencies: [...masses.keys()], measures };
}

/** Moves the weights of `all`, which stand at `places`, onto the nodes `at`. */
function gathered(all: Nodes, places: number[], at: number[]): Nodes {
  const lagrange = at.map((node, j) =>
    places.map((x) => {
      let product = 1;
      for (let k = 0; k < at.length; k++) if (k !== j) product *= (x - at[k]) / (node - at[k]);
      return product;
    }),
  );
  return {
    ...all,
    frequencies: at.map((x) => (MIDDLE * all.unit * x) / (1 - x)),
    measures: all.measures.map((measure) => Float64Array.from(lagrange, (basis) => Math.max(0, dot(basis, measure)))),
  };
}

/** Gives the fewest nodes that are within a tolerance, for scales of up to this many levels. */
export function nodeSets(model: Model, book: Book, levels: number): (tolerance: number) => Nodes {
  const trial = trials(model, book, levels);
  const all = allNodes(model, trial);
  const momentsBy = ({ frequencies, measures }: Nodes): Float64Array[] =>
    measures.map((measure, n) => {
      // Only the total of E[w H^2] matters.
      const moments = new Float64Array(n % 3 === 2 ? 1 : trial.size);
      frequencies.forEach((frequency, q) => {
        const policies = trial.at(frequency);
        for (let i = 0; i < trial.size; i++) moments[i % moments.length] += measure[q] * policies[i];
      });
      return moments;
    });
  const wanted = momentsBy(all);
  const places = all.frequencies.map((frequency) => frequency / (frequency + MIDDLE * all.unit));
  const sizes = SIZES.filter((size) => size < new Set(places).size);
  const points = places.map((at, q) => ({ at, weight: all.measures[CENTRAL][q] }));
  const rule = gaussRules(points, sizes.at(-1) ?? 1);
  return (tolerance) => {
    for (const size of sizes) {
      const at = rule(size).map((node) => node.at);
      if (!at.every((x) => x >= 0 && x < 1)) continue;
      const nodes = gathered(all, places, at);
      const isClose = (moments: Float64Array, n: number): boolean =>
        sum(moments.map((moment, i) => Math.abs(moment - wanted[n][i]))) <= tolerance * sum(wanted[n]);
      if (momentsBy(nodes).every(isClose)) return nodes;
    }
    return all;
  };
}

export function nodesFor(model: Model, book: Book, levels: number): Nodes {
  return nodeSets(model, book, levels)(EXACT);
}
