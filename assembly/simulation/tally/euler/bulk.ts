import { FLAT, MeanLgds } from "../../../model/lgd/mean-lgds";
import { Valuation } from "../../value/valuation";
import { MeasureSums, StateSums } from "./measures";
import { OutcomeList } from "./outcome-list";

/**
 * Counts every outcome of a list's entries from `from` on, by its probability and its mean LGDs, in weighted states.
 * That is a smooth function of the state, so many names can share the work.
 */
export abstract class Bulk {
  /** Nanoseconds for each state, and for each task. */
  stateCost: f64 = 0;
  taskCost: f64 = 0;

  /** `means` is absent if every LGD is constant. */
  constructor(
    protected valuation: Valuation,
    protected list: OutcomeList,
    protected from: i32,
    protected means: MeanLgds | null,
  ) {}

  /** The model's current state, with the sums over its scenarios of their weight times each measure's `g`. */
  abstract add(weights: StateSums): void;

  /** Completes the list's sums. */
  abstract flush(): void;

  /** Adds `amount` for each obligor. The deviation's `g` is that of the loss with the event's usual loss added. */
  protected accumulate(target: MeasureSums, event: i32, sums: StateSums, amount: f64): void {
    const table = this.valuation.model.events;
    const whole = amount * table.count[table.nodeAt[event]];
    target.addScaled(sums, whole);
    target.deviation += whole * table.loss[event] * sums.mass;
  }

  /** Takes the weighted sums of an entry's probability, for itself and its facilities whose mean LGD no state moves. */
  protected addSums(entry: i32, sums: StateSums): void {
    const table = this.valuation.model.events;
    const event = this.list.eventAt[entry];
    const name = table.nodeAt[event];
    const means = this.means;
    this.accumulate(this.list.sums.at(entry), event, sums, 1);
    if (!means || !table.isDefault(event)) return;
    const facilities = this.valuation.lgds!.facilities;
    for (let f = facilities.starts[name]; f < facilities.starts[name + 1]; f++) {
      const facility = facilities.all.at(f);
      const exposure = this.valuation.rows.exposure(facility.row, event - table.first[name]);
      if (means.curveOf[f] == FLAT)
        this.accumulate(this.list.byFacility.at(f), event, sums, exposure * facility.mean);
    }
  }
}
