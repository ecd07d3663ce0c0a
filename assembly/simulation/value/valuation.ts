// The pipeline's fourth stage, and the only one that reads exposures and LGDs: what events lose.
import { F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { Model } from "../../model/model";
import { ModelSetup } from "../../model/setup";
import { Random } from "../../random/stream";
import { Events } from "../events";
import { LgdDraws } from "./lgd-draws";
import { RowOutcomes } from "./row-outcomes";

const MOST_BATCHES = 16;

/** An event loses a fixed amount, and a default also whatever LGDs its rows draw. */
export class Valuation {
  rows: RowOutcomes;
  /** By event: that fixed amount, for one obligor. */
  fixed: F64s;
  /** None if every LGD is constant. */
  lgds: LgdDraws | null;
  /** By batch: how many facilities had lost once it was valued. */
  private losers: I32s = i32s(MOST_BATCHES);

  constructor(
    public model: Model,
    setup: ModelSetup,
  ) {
    const table = model.events;
    const rows = new RowOutcomes(setup);
    const fixed = f64s(table.loss.length);
    for (let row = 0; row < rows.size; row++) {
      const name = rows.name[row];
      for (let k = 0; k < table.width(name); k++) fixed[table.first[name] + k] += rows.fixedLoss(row, k);
    }
    this.rows = rows;
    this.fixed = fixed;
    this.lgds = model.randomLgd ? new LgdDraws(model, rows) : null;
  }

  begin(isByRow: bool): void {
    this.forgetRows();
    const lgds = this.lgds;
    if (lgds) lgds.isByRow = isByRow;
  }

  /** All but what they lost in the first `kept` batches of the last `total`. No name may be in those and in a later one. */
  @inline
  forgetRows(kept: i32 = 0): void {
    const lgds = this.lgds;
    if (lgds) lgds.forget(kept > 0 ? this.losers[kept - 1] : 0);
  }

  /** A batch that has not changed since it was valued keeps its loss. */
  @inline
  total(batches: Events[], random: Random): f64 {
    let loss = 0.0;
    for (let b = 0; b < batches.length; b++) {
      const batch = batches[b];
      if (!batch.isValued) this.value(batch, b, random);
      loss += batch.loss;
    }
    return loss;
  }

  private value(batch: Events, place: i32, random: Random): void {
    const lgds = this.lgds;
    batch.loss = this.lossOf(batch, random);
    batch.isValued = true;
    if (lgds) this.losers[place] = lgds.size;
  }

  lossOf(events: Events, random: Random): f64 {
    const fixed = this.fixed;
    const ids = events.ids;
    const size = events.size;
    // Two sums, so that each addition need not wait for the last.
    let even = 0.0;
    let odd = 0.0;
    if (events.areSingle) {
      for (let k = 0; k < size - 1; k += 2) {
        even += fixed[ids[k]];
        odd += fixed[ids[k + 1]];
      }
      if (size & 1) even += fixed[ids[size - 1]];
    } else {
      for (let k = 0; k < size; k++) even += events.counts[k] * fixed[ids[k]];
    }
    const lgds = this.lgds;
    return even + odd + (lgds ? lgds.lossOf(events, random) : 0);
  }
}
