/**
 * Many gamma laws of the frequency, as weights on one even grid of its logarithm, so that a scale is run once for each
 * node and not for each policy. A mass between nodes is shared among its neighbours with Lagrange's weights, which is
 * to interpolate whatever smooth function is later summed over the grid; some weights are therefore negative.
 *
 * ln(frequency) is ln(mean) plus the log of a gamma factor that depends on the shape alone. So the policies of one level
 * and shape are first gathered by their means, and then blurred all at once by that factor's law.
 */
import { groupBy, sortByGroup } from "../numerics/groups.js";
import { logFactorial, logGammaKernel } from "../numerics/special.js";
import { largest, smallest, sum } from "../numerics/vectors.js";

/** Each policy's level, weight, and the mean and the shape of its frequency. An endless shape is a known frequency. */
export interface Risks {
  levels: Int32Array;
  weights: Float64Array;
  means: Float64Array;
  shapes: Float64Array;
}

/** Outside these frequencies a scale behaves as it does at them: no year has a claim, or each has more than it counts. */
const [LOWEST, HIGHEST] = [Math.log(1e-13), Math.log(1e5)];
/** A law of a greater shape is a point, to within the square of its CV. */
const POINT_SHAPE = 1e12;
const NEGLIGIBLE_MASS = 1e-16;

/** How many nodes share a mass, and the denominators of their weights. */
const ORDER = 10;
const DIVISORS = Float64Array.from(
  { length: ORDER },
  (_, j) => (-1) ** (ORDER - 1 - j) * Math.round(Math.exp(logFactorial(j) + logFactorial(ORDER - 1 - j))),
);

/** Weights on the nodes from `first` on. Node j stands at j steps. */
interface Strip {
  first: number;
  weights: Float64Array;
}

/** @param places Counted in steps. */
function gather(places: ArrayLike<number>, masses: ArrayLike<number>): Strip {
  const first = Math.floor(smallest(places)) - ORDER / 2 + 1;
  const weights = new Float64Array(Math.floor(largest(places)) + ORDER / 2 + 1 - first);
  const leading = new Float64Array(ORDER);
  for (let i = 0; i < places.length; i++) {
    const from = Math.floor(places[i]) - ORDER / 2 + 1;
    const x = places[i] - from;
    for (let j = 0, product = masses[i]; j < ORDER; product *= x - j++) leading[j] = product;
    for (let j = ORDER - 1, product = 1; j >= 0; product *= x - j--)
      weights[from - first + j] += (leading[j] * product) / DIVISORS[j];
  }
  return { first, weights };
}

/** The law of the log of a gamma factor of mean 1, by the trapezoid rule. Its mass below `floor` is put there. */
function blurOf(shape: number, step: number, floor: number): Strip {
  if (shape > POINT_SHAPE) return { first: 0, weights: Float64Array.of(1) };
  const width = Math.min(step, 0.5 / Math.sqrt(shape));
  const massAt = (n: number): number => width * Math.exp(logGammaKernel(shape, shape * Math.exp(n * width)));
  let n = 0;
  while (massAt(n) > NEGLIGIBLE_MASS) n++;
  const [places, masses]: number[][] = [[], []];
  do {
    places.push((n * width) / step);
    masses.push(massAt(n--));
  } while (n >= 0 || (n * width > floor && masses[masses.length - 1] > NEGLIGIBLE_MASS));
  masses[masses.length - 1] += 1 - sum(masses);
  return gather(places, masses);
}

export interface GridNode {
  frequency: number;
  /** The weight of each level at this frequency. */
  weights: Float64Array;
}

/** A function that lays the risks on a grid of any step. It gives the nodes that have some weight. */
export function frequencyGrids({ levels, weights, means, shapes }: Risks, size: number): (step: number) => GridNode[] {
  const { rows, start } = sortByGroup(groupBy(levels.length, [levels], [shapes]));
  const [logs, masses] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  rows.forEach((policy, i) => {
    logs[i] = Math.max(LOWEST, Math.log(means[policy]));
    masses[i] = weights[policy];
  });
  const floor = LOWEST - largest(logs);
  return (step) => {
    const [bottom, top] = [Math.floor(LOWEST / step), Math.ceil(HIGHEST / step)];
    const places = logs.map((log) => log / step);
    const grid = new Float64Array((top - bottom + 1) * size);
    const blurs = new Map<number, Strip>();
    for (let group = 1; group < start.length; group++) {
      const [from, to] = [start[group - 1], start[group]];
      const [level, shape] = [levels[rows[from]], shapes[rows[from]]];
      const blur = blurs.get(shape) ?? blurOf(shape, step, floor);
      blurs.set(shape, blur);
      const strip = gather(places.subarray(from, to), masses.subarray(from, to));
      convolve(strip.weights, blur.weights).forEach((weight, j) => {
        const node = Math.min(top, Math.max(bottom, strip.first + blur.first + j));
        grid[(node - bottom) * size + level] += weight;
      });
    }
    return Array.from({ length: top - bottom + 1 }, (_, j) => ({
      frequency: Math.exp((bottom + j) * step),
      weights: grid.subarray(j * size, (j + 1) * size),
    })).filter((node) => node.weights.some(Boolean));
  };
}

function convolve(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length + b.length - 1);
  for (let i = 0; i < a.length; i++) if (a[i]) for (let j = 0; j < b.length; j++) result[i + j] += a[i] * b[j];
  return result;
}
