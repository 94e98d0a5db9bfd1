/** The two passes over the rating cells that a step of a Poisson fit takes, for a search that takes thousands of steps. */
import type { Design } from "./design.js";

export interface CellPasses {
  /** The exponential of each cell's linear predictor. It holds until the next call. */
  rates(point: Float64Array): Float64Array;
  /** Writes the sum over cells of weight x to `into`. */
  sum(weights: Float64Array, into: Float64Array): void;
}

/** Up to here `smallExp` is exact to 1e-17. */
const SMALL_CHANGE = 0.05;

/** The series of exp(x), which is several times quicker than Math.exp. */
function smallExp(x: number): number {
  const z = x * x;
  const odd = x * (1 + z * (1 / 6 + z * (1 / 120 + z * (1 / 5040))));
  return 1 + (odd + z * (1 / 2 + z * (1 / 24 + z * (1 / 720 + z * (1 / 40320)))));
}

/** Any design. Each rate moves on from its last value, which is mostly near. */
class MovingRates implements CellPasses {
  private readonly predictors: Float64Array;
  private readonly latest: Float64Array;

  constructor(private readonly design: Design) {
    this.predictors = design.perCell();
    this.latest = design.perCell().fill(1);
  }

  rates(point: Float64Array): Float64Array {
    const { predictors, latest } = this;
    const { start, column, value } = this.design;
    const intercept = point[0];
    for (let cell = 0; cell < latest.length; cell++) {
      let predictor = intercept;
      for (let e = start[cell] + 1, end = start[cell + 1]; e < end; e++) predictor += point[column[e]] * value[e];
      const change = predictor - predictors[cell];
      latest[cell] = Math.abs(change) < SMALL_CHANGE ? latest[cell] * smallExp(change) : Math.exp(predictor);
      predictors[cell] = predictor;
    }
    return latest;
  }

  sum(weights: Float64Array, into: Float64Array): void {
    this.design.addSum(into.fill(0), 0, weights);
  }
}

/**
 * A design of factors alone, as a tree: cells with the same first levels share a branch, and each node multiplies its
 * parent's rate by one relativity. So a cell costs little more than one product, however many factors it has.
 */
class FactorTree implements CellPasses {
  /** Node 0 is the intercept. The branches follow, each after its parent, and then the cells. */
  private readonly parent: Int32Array;
  private readonly column: Uint16Array;
  private readonly nodeRates: Float64Array;
  private readonly cellRates: Float64Array;
  private readonly branchSums: Float64Array;
  /** By column. The intercept's is 1, for the cell that is at every base level. */
  private readonly relativities: Float64Array;

  constructor({ cells, start, column, size }: Design) {
    const [parents, columns] = [[0], [0]];
    const branches = new Map<number, number>();
    function branchOf(cell: number): number {
      let node = 0;
      for (let e = start[cell] + 1; e < start[cell + 1] - 1; e++) {
        const key = node * size + column[e];
        if (!branches.has(key)) {
          branches.set(key, parents.push(node) - 1);
          columns.push(column[e]);
        }
        node = branches.get(key) as number;
      }
      return node;
    }
    const cellParents = Array.from({ length: cells.count }, (_, cell) => branchOf(cell));
    this.parent = Int32Array.from(parents.concat(cellParents));
    this.column = Uint16Array.from(columns.concat(cellParents.map((_, cell) => column[start[cell + 1] - 1])));
    this.nodeRates = new Float64Array(this.parent.length);
    this.cellRates = this.nodeRates.subarray(parents.length);
    this.branchSums = new Float64Array(parents.length);
    this.relativities = new Float64Array(size).fill(1);
  }

  rates(point: Float64Array): Float64Array {
    const { parent, column, nodeRates, relativities } = this;
    for (let i = 1; i < relativities.length; i++) relativities[i] = Math.exp(point[i]);
    nodeRates[0] = Math.exp(point[0]);
    for (let node = 1; node < nodeRates.length; node++)
      nodeRates[node] = nodeRates[parent[node]] * relativities[column[node]];
    return this.cellRates;
  }

  sum(weights: Float64Array, into: Float64Array): void {
    const { parent, column, branchSums } = this;
    const first = branchSums.fill(0).length;
    into.fill(0);
    for (let cell = 0; cell < weights.length; cell++) {
      const weight = weights[cell];
      branchSums[parent[first + cell]] += weight;
      into[column[first + cell]] += weight;
    }
    for (let node = first - 1; node > 0; node--) {
      branchSums[parent[node]] += branchSums[node];
      into[column[node]] += branchSums[node];
    }
    into[0] = branchSums[0];
  }
}

/** Makes passes whose results do not depend, to the last bit, on what those made before were asked. */
export function cellPasses(design: Design): () => CellPasses {
  if (design.value.some((entry) => entry !== 1)) return () => new MovingRates(design);
  const tree = new FactorTree(design);
  return () => tree;
}
