import { F64s, f64s } from "../../../bridge/arrays";
import { EULER_OUTCOME_COST } from "../../../costs";
import { EventTable } from "../../../model/event-table";
import { Pipeline } from "../../pipeline";
import { Threats } from "../../propagate/threats";
import { ConditionalChances } from "./chances";
import { EventCounts } from "./event-counts";
import { Measures } from "./measures";
import { OutcomeList } from "./outcome-list";
import { chancesOf } from "./table";

/**
 * The contributions of names with links, and of those with a random LGD that `IntegratedNames` does not take.
 * With `p` an obligor's probability of default given the state and all other obligors, one that defaulted counts as it
 * fell, times `p`. One that survived, as `1 - p` of them do, counts a default that it draws now, times `p`. A default that
 * spreads changes the rest of the scenario, so it counts only as it fell. A loss belongs to the row that suffers it.
 */
export class DrawnNames {
  chances: ConditionalChances = chancesOf(this.pipeline.model, this.list);
  /** Nanoseconds for a scenario that counts. */
  cost: f64 = this.list.size * (EULER_OUTCOME_COST + this.pipeline.model.severity.drawCost);
  private table: EventTable = this.pipeline.model.events;
  private threats: Threats | null;
  /** By entry of a default: its probability given all else, and the part of that which is caught from others. */
  private total: F64s = f64s(this.list.size);
  private caught: F64s = f64s(this.list.size);

  constructor(
    private pipeline: Pipeline,
    public list: OutcomeList,
    private events: EventCounts,
  ) {
    const cascade = pipeline.cascade;
    this.threats = cascade ? new Threats(pipeline.model.events, cascade) : null;
  }

  add(measures: Measures): void {
    const end = this.list.spanning(measures.gapToCount(this.pipeline.loss));
    if (end == 0) return;
    const threats = this.threats;
    const chances = this.chances.upTo(end);
    const held = this.events.byEvent;
    if (threats) threats.note(true);
    for (let start = 0; start < end;) start = this.addName(start, chances, held, measures);
    if (threats) threats.note(false);
  }

  /** Counts the name whose entries begin at `start`, and returns where they end. */
  private addName(start: i32, chances: F64s, held: F64s, measures: Measures): i32 {
    const table = this.table;
    const eventAt = this.list.eventAt;
    const threats = this.threats;
    const name = table.nodeAt[eventAt[start]];
    const end = start + table.width(name);
    let pd = 0.0;
    let defaulted = 0.0;
    let survival = 1.0;
    let uncaught = 1.0;
    let ratings = start;
    for (; ratings < end && table.isDefault(eventAt[ratings]); ratings++) {
      const escape = threats ? threats.escape[eventAt[ratings]] : 1;
      survival -= chances[ratings];
      this.caught[ratings] = uncaught * max(survival, 0) * (1 - escape);
      pd += this.total[ratings] = uncaught * chances[ratings] + this.caught[ratings];
      uncaught *= escape;
      defaulted += held[eventAt[ratings]];
    }

    const loss = this.pipeline.loss;
    if (defaulted > 0) {
      const share = threats && !threats.isContained(name, this.pipeline.random) ? 1 : pd;
      for (let own = start; own < ratings; own++)
        measures.add(this.list.sums.at(own), share * held[eventAt[own]], loss);
      const lgds = this.pipeline.valuation.lgds;
      if (lgds) this.addFacilities(name, lgds.lost, share, loss, measures);
    }

    let unmoved = table.count[name] - defaulted;
    for (let own = ratings; own <= end; own++) {
      const count = own < end ? held[eventAt[own]] : unmoved;
      if (count == 0) continue;
      unmoved -= count;
      const others = own < end ? loss - table.loss[eventAt[own]] : loss;
      const contained = threats ? count * threats.containment[name] : count;
      for (let entry = start; entry < ratings; entry++) this.addDefault(entry, contained, others, measures);
      for (let entry = ratings; entry < end && survival > 0; entry++)
        measures.add(
          this.list.sums.at(entry),
          (count * chances[entry]) / survival,
          others + table.loss[eventAt[entry]],
        );
    }
    return end;
  }

  /** Draws one default, to stand for that of each of `survivors`, while the rest of the book loses `others`. */
  @inline
  private addDefault(entry: i32, survivors: f64, others: f64, measures: Measures): void {
    const share = survivors * this.total[entry];
    if (share == 0) return;
    const event = this.list.eventAt[entry];
    const random = this.pipeline.random;
    const lgds = this.pipeline.valuation.lgds;
    let loss = others + this.pipeline.valuation.fixed[event];
    if (lgds) {
      const isCaught = this.caught[entry] > 0 && random.uniform() * this.total[entry] < this.caught[entry];
      loss += lgds.drawOne(event, isCaught, random);
      this.addFacilities(this.table.nodeAt[event], lgds.parts, share, loss, measures);
    }
    measures.add(this.list.sums.at(entry), share, loss);
  }

  @inline
  private addFacilities(name: i32, amounts: F64s, share: f64, loss: f64, measures: Measures): void {
    const starts = this.pipeline.valuation.lgds!.facilities.starts;
    for (let f = starts[name]; f < starts[name + 1]; f++)
      measures.add(this.list.byFacility.at(f), share * amounts[f], loss);
  }
}
