import { F64s, f64s } from "../../bridge/arrays";
import { INTERPOLATION_COST } from "../../costs";
import { Dependence } from "../dependence/dependence";

/** Lagrange's interpolation through so many nodes each way, of which `BEFORE` lie before the cell. */
const ORDER = 6;
const BEFORE = 2;
/** The table has so many rows and columns either side of 0, and so many in a unit. */
const HALF = 96;
const ROWS_A_UNIT = 16.0;
const COLUMNS_A_UNIT = 12.0;
/** A mixing variable that is often near 0 puts a cusp at an intercept of 0. */
const NEAREST_ROW = 8;
/** Far below this, a mean over the mixing variable is cut short. */
const LEAST_TABULATED = 1e-40;

/**
 * The PD given the index, which under a continuous mixing variable is a costly mean. So its logarithm is interpolated, in
 * the `asinh` of the intercept and in the slope times the index, from a table that is filled as it is needed.
 */
export class IndexPds {
  /** Estimated nanoseconds, since the caller last cleared it. */
  cost: f64 = 0;
  /** 0 where it is not yet known. Empty if the PD is cheap. */
  private logs: F64s;
  /** The intercept of a PD of one standard deviation. */
  private unit: f64 = 1;
  private ofRows: F64s = f64s(ORDER);
  private ofColumns: F64s = f64s(ORDER);

  constructor(private dependence: Dependence) {
    const isCostly = dependence.mixingNormal >= 0 && dependence.regimeWeights.length == 1;
    this.logs = f64s(isCostly && dependence.indexPdCost > INTERPOLATION_COST ? 4 * HALF * HALF : 0);
    if (isCostly) this.unit = -dependence.intercept(0.16, 0);
  }

  /** Adds `weight` times the PD at each of `indices` to `sums`. */
  add(intercept: f64, slope: f64, indices: F64s, weight: f64, sums: F64s): void {
    const row = Math.asinh(intercept / this.unit) * ROWS_A_UNIT;
    const hasRows = this.logs.length > 0 && abs(row) > NEAREST_ROW && abs(row) < HALF - ORDER;
    const firstRow = hasRows ? stencil(row, this.ofRows) : 0;
    for (let g = 0; g < indices.length; g++) {
      const column = slope * indices[g] * COLUMNS_A_UNIT;
      let pd = hasRows && abs(column) < HALF - ORDER ? this.interpolate(firstRow, column) : NaN;
      if (isNaN(pd))
        pd = isFinite(intercept) ? this.exact(intercept, slope * indices[g]) : f64(intercept > 0);
      sums[g] += weight * pd;
    }
  }

  /** NaN if a node is too small. */
  private interpolate(firstRow: i32, column: f64): f64 {
    const firstColumn = stencil(column, this.ofColumns);
    const logs = this.logs;
    let sum = 0.0;
    for (let r = 0; r < ORDER; r++) {
      const start = 2 * HALF * (HALF + firstRow + r) + HALF + firstColumn;
      let inRow = 0.0;
      for (let c = 0; c < ORDER; c++) {
        if (logs[start + c] == 0) logs[start + c] = this.logAt(firstRow + r, firstColumn + c);
        inRow += this.ofColumns[c] * logs[start + c];
      }
      sum += this.ofRows[r] * inRow;
    }
    this.cost += INTERPOLATION_COST;
    return min(Math.exp(sum), 1);
  }

  private logAt(row: i32, column: i32): f64 {
    const pd = this.exact(this.unit * Math.sinh(row / ROWS_A_UNIT), column / COLUMNS_A_UNIT);
    return pd > LEAST_TABULATED ? min(Math.log(pd), -f64.MIN_NORMAL_VALUE) : NaN;
  }

  private exact(intercept: f64, shift: f64): f64 {
    this.cost += this.dependence.indexPdCost;
    return this.dependence.pdGivenIndex(intercept, 1, 1, shift);
  }
}

/** Fills in the weights of the nodes about `place`, and returns the first of them. */
function stencil(place: f64, weights: F64s): i32 {
  const first = <i32>Math.floor(place) - BEFORE;
  for (let k = 0; k < ORDER; k++) {
    let top = 1.0;
    let bottom = 1;
    for (let j = 0; j < ORDER; j++) {
      if (j == k) continue;
      top *= place - (first + j);
      bottom *= k - j;
    }
    weights[k] = top / bottom;
  }
  return first;
}
