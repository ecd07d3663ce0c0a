import { F64s, f64s, I32s, i32s, loadPair, storePair } from "../../bridge/arrays";
import { both, first, multiplyAdd, second } from "../../math/pair";

/** Evenly spaced nodes. */
export interface TableAxis {
  first: f64;
  step: f64;
  size: i32;
}

/**
 * The nodes of the sector tables. A sector is all the names with one vector of factor loadings. Their conditional law
 * depends on the state only through their systematic index, a discrete mixing variable's regime, and at most one more
 * standard normal: that of a continuous mixing variable, or the sector's LGD factor.
 *
 * Nodes are numbered with the index running fastest, and the regime slowest. A table has a row for each node and
 * sector, at the place `node * sectors + sector`.
 */
export interface TableGrid {
  index: TableAxis;
  /** Of size 1 if there is no such normal. */
  second: TableAxis;
  regimes: i32;
  sectors: i32;
}

/**
 * Lagrange's interpolation on the `order` nodes nearest to each sector's point. Beyond the axis, its end stands for the
 * point.
 */
class AxisWeights {
  order: i32;
  /** By sector, the first of those nodes; and the weights of node `j`, from `j * stride` on. */
  starts: I32s;
  weights: F64s;
  stride: i32;
  private divisors: F64s;

  constructor(
    public axis: TableAxis,
    wanted: i32,
    sectors: i32,
  ) {
    const order = min(wanted, axis.size);
    const stride = (sectors + 1) & ~1;
    const divisors = f64s(order).fill(1);
    for (let j = 0; j < order; j++) for (let m = 0; m < order; m++) if (m != j) divisors[j] /= j - m;
    this.order = order;
    this.starts = i32s(stride);
    this.weights = f64s(order * stride).fill(1);
    this.stride = stride;
    this.divisors = divisors;
  }

  moveTo(points: F64s): void {
    const order = this.order;
    const stride = this.stride;
    const weights = this.weights;
    const divisors = this.divisors;
    const axis = this.axis;
    const one = both(1);
    for (let sector = 0; sector < stride && order > 1; sector += 2) {
      const steps = f64x2.div(f64x2.sub(loadPair(points, sector), both(axis.first)), both(axis.step));
      const position = f64x2.pmin(f64x2.pmax(both(0), steps), both(axis.size - 1));
      const centred = f64x2.sub(f64x2.floor(position), both((order >> 1) - 1));
      const start = f64x2.pmax(f64x2.pmin(centred, both(axis.size - order)), both(0));
      this.starts[sector] = <i32>first(start);
      this.starts[sector + 1] = <i32>second(start);
      let gap = f64x2.sub(position, start);
      let product = one;
      let at = sector;
      for (let j = 0; j < order; j++, at += stride) {
        storePair(weights, at, f64x2.mul(product, both(divisors[j])));
        product = f64x2.mul(product, gap);
        gap = f64x2.sub(gap, one);
      }
      for (product = one; (at -= stride) >= 0; product = f64x2.mul(product, (gap = f64x2.add(gap, one))))
        storePair(weights, at, f64x2.mul(loadPair(weights, at), product));
    }
  }
}

/** For each sector in one state: the `size` rows of a table that its values are interpolated from, and their weights. */
export class Stencils {
  size: i32;
  rows: I32s;
  weights: F64s;
  private index: AxisWeights;
  private second: AxisWeights;
  private sectors: i32;

  /** `order` is even. The error falls as the step to that power. */
  constructor(grid: TableGrid, order: i32) {
    const index = new AxisWeights(grid.index, order, grid.sectors);
    const second = new AxisWeights(grid.second, order, grid.sectors);
    const size = index.order * second.order;
    this.size = size;
    this.rows = i32s(grid.sectors * size);
    this.weights = f64s(grid.sectors * size);
    this.index = index;
    this.second = second;
    this.sectors = grid.sectors;
  }

  moveTo(indices: F64s, seconds: F64s, regime: i32): void {
    const index = this.index;
    const second = this.second;
    const rows = this.rows;
    const weights = this.weights;
    const sectors = this.sectors;
    const inner = index.weights;
    const stride = index.stride;
    index.moveTo(indices);
    second.moveTo(seconds);
    for (let sector = 0, at = 0; sector < sectors; sector++) {
      for (let i = 0; i < second.order; i++) {
        const layer = regime * second.axis.size + second.starts[sector] + i;
        const outer = second.weights[i * stride + sector];
        let row = (layer * index.axis.size + index.starts[sector]) * sectors + sector;
        for (let j = sector, end = inner.length; j < end; j += stride, row += sectors, at++) {
          rows[at] = row;
          weights[at] = outer * inner[j];
        }
      }
    }
  }

  /** The sum over the sectors of two neighbouring columns of a table whose rows have `width` columns. */
  total(table: F64s, width: i32, column: i32): v128 {
    const rows = this.rows;
    const weights = this.weights;
    let even = both(0);
    let odd = even;
    for (let at = 0; at < rows.length; at += 2) {
      even = multiplyAdd(both(weights[at]), loadPair(table, rows[at] * width + column), even);
      odd = multiplyAdd(both(weights[at + 1]), loadPair(table, rows[at + 1] * width + column), odd);
    }
    return f64x2.add(even, odd);
  }

  /**
   * The transpose of `total`: shares a pair of values out among the rows. Summed over states, it turns an integral of
   * any one obligor's figure into a sum over its sector's nodes.
   */
  project(values: v128, table: F64s, width: i32, column: i32): void {
    const rows = this.rows;
    const weights = this.weights;
    for (let at = 0; at < rows.length; at++) {
      const place = rows[at] * width + column;
      storePair(table, place, multiplyAdd(both(weights[at]), values, loadPair(table, place)));
    }
  }
}
