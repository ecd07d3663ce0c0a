import { F64s, f64s, i32s } from "../../bridge/arrays";
import { Cumulants } from "../../model/cumulants";
import { ModelSetup } from "../../model/setup";
import { Sizes } from "./sizes";
import { TabulatedCumulants, TwistGrid } from "./tabulated";
import { TailKernel } from "./tail-kernel";
import { TailTable } from "./tail-table";

const PANELS: i32 = 8;

export interface LargeDeviationsSetup {
  model: ModelSetup;
  /** If the model has tables. */
  twists: TwistGrid | null;
}

/** Chernoff's bound `exp(-rate)` above the mean, and 1 below it, taken as if it were the tail. */
class BoundTable extends TailTable {
  protected fill(_depth: f64): void {
    const upward = this.upward;
    for (let i = 0; i < upward.size; i++) {
      const law = upward.points[i];
      const bound = Math.exp(-max(law.rate, 0));
      this.push(law.mean, law.twist, bound, 0, law.twist * bound);
    }
    const last = this.knots.at(this.size - 1);
    this.top = upward.isClosed ? upward.end.mean : last.loss;
    last.setExcess(last.tail * (upward.isClosed ? this.top - last.loss : 1 / upward.last.twist));
    for (let i = this.size - 2; i >= 0; i--)
      this.knots.at(i).setExcess(this.knots.at(i + 1).excess + this.area(i));
  }

  /** Below the mean, the excess of the mean itself still counts. */
  protected overstatement(): f64 {
    return this.size > 0 ? this.knots.at(0).excess : 0;
  }

  /** Under the bound from one knot to the next, by Simpson's rule. */
  private area(index: i32): f64 {
    const from = this.knots.at(index);
    const to = this.knots.at(index + 1);
    let sum = from.tail + to.tail;
    for (let i = 1; i < PANELS; i++) {
      this.interpolate(index, <f64>i / PANELS);
      sum += (i & 1 ? 4 : 2) * this.tail;
    }
    return (sum * (to.loss - from.loss)) / (3 * PANELS);
  }
}

/**
 * The large-deviations method of Hross, Olivares and Zagst, section 2. In each state, Chernoff's bound
 * `exp(K(t) - t x)` at the saddlepoint `t` stands for `P(L > x)`, so every figure is an upper bound.
 */
export class LargeDeviations extends TailKernel {
  private table: TailTable | null = null;

  constructor(setup: LargeDeviationsSetup) {
    super(setup.model);
    const twists = setup.twists;
    const order = new Sizes(this.outcomes, f64s(this.outcomes.model.dimension)).order;
    const cumulants: Cumulants = twists
      ? new TabulatedCumulants(this.outcomes, i32s(0), this.tables!, twists)
      : new Cumulants(this.outcomes, order);
    this.table = new BoundTable(cumulants);
  }

  protected add(weight: f64, sums: F64s): void {
    const table = this.table!;
    table.enter(this.depthAt(weight));
    // Every loss below the mean has the mean's excess in its own, so the table is always needed.
    table.at(table.cumulants.mean);
    sums[0] += weight;
    for (let i = 0; i < this.losses.length; i++) {
      table.at(this.losses[i]);
      this.record(sums, i, weight * table.tail, weight * table.excess);
    }
  }
}
