import { F64s, Records } from "../../../bridge/arrays";
import { EULER_OUTCOME_COST } from "../../../costs";
import { EventTable } from "../../../model/event-table";
import { MeanLgds } from "../../../model/lgd/mean-lgds";
import { Pipeline } from "../../pipeline";
import { Bulk } from "./bulk";
import { ConditionalChances } from "./chances";
import { EventCounts } from "./event-counts";
import { MeasureSums, Measures, StateSums } from "./measures";
import { OutcomeList } from "./outcome-list";
import { bulkOf, chancesOf } from "./table";

/** With a bulk, about so many of the first entries stay out of it, and so many more are sampled for the deviation. */
const SINGLED = 32;
const SAMPLED = 32.0;

/**
 * The contributions of names with no links, whose obligors' own losses in a scenario are known. If an outcome has the
 * probability `p` and loses `X`, and `R` is the book's loss `L` less that obligor's, then
 *
 *     E[p X g(R + X)] = E[p E[X | state] g(L)] + E[p X (g(R + X) - g(L))].
 *
 * The first term is the bulk's. The second is 0 for VaR and ES unless the name can carry the loss across an edge of the
 * tail, which few small names can; only they draw an `X`. For the deviation the bulk also takes the outcome's usual
 * loss in place of `R + X - L`. What that leaves is small, and is taken from a sample of names, by size.
 */
export class IntegratedNames {
  bulk: Bulk | null = null;
  chances: ConditionalChances;
  /** Nanoseconds for a scenario that counts. */
  cost: f64;
  private table: EventTable = this.pipeline.model.events;
  /** The entries from here on are in the bulk. */
  private bulkFrom: i32 = this.list.size;
  /** A name with this swing is always sampled for the deviation, and a smaller one in proportion. */
  private sampledSwing: f64 = 0;
  /** Summed over the state's scenarios so far. */
  private stateWeights: StateSums = new StateSums();
  /** What one unit of probability adds: at the scenario's own loss, and for the outcome at hand. */
  private asDrawn: StateSums = new StateSums();
  private effect: MeasureSums = new MeasureSums();

  constructor(
    private pipeline: Pipeline,
    public list: OutcomeList,
    private events: EventCounts,
    expectedLoss: f64,
    hasBulk: bool,
    means: MeanLgds | null,
  ) {
    const table = pipeline.model.events;
    const chances = chancesOf(pipeline.model, list);
    let visited = <f64>list.size;
    this.chances = chances;
    if (hasBulk && list.size > SINGLED) {
      this.bulkFrom = list.entryOf[table.first[table.nodeAt[list.eventAt[SINGLED]]]];
      this.bulk = bulkOf(pipeline.valuation, list, this.bulkFrom, means, chances);
      visited = SINGLED + (SAMPLED * table.loss.length) / table.nodes;
      for (let entry = this.bulkFrom; entry < list.size; entry++) {
        this.sampledSwing += list.swings[entry] / (SAMPLED * table.width(table.nodeAt[list.eventAt[entry]]));
        // Losses spread over about their mean, so this is roughly the chance of being near an edge.
        visited += min(list.swings[entry] / max(abs(expectedLoss), f64.MIN_NORMAL_VALUE), 1);
      }
    }
    this.cost = visited * (EULER_OUTCOME_COST + (means ? pipeline.model.severity.drawCost : 0));
  }

  /** Counts the pipeline's scenario. */
  add(measures: Measures): void {
    const list = this.list;
    const loss = this.pipeline.loss;
    const deviationWeight = measures.deviationWeight;
    const singled = min(list.spanning(measures.gapToCount(loss)), this.bulkFrom);
    measures.set(this.asDrawn, loss);
    if (singled > 0) this.addEntries(0, singled, measures);
    if (!this.bulk) return;

    this.stateWeights.addAll(this.asDrawn, 1);
    // In default mode, with constant LGDs, an obligor that is integrated out can only raise the loss.
    const canFall = !this.table.isDefaultMode || this.pipeline.valuation.lgds != null;
    const gap = min(measures.gapAbove(loss), canFall ? measures.gapBelow(loss) : Infinity);
    const sampled =
      deviationWeight == 0 ? 0 : list.spanning(this.pipeline.random.uniform() * this.sampledSwing);
    this.addEntries(this.bulkFrom, sampled, measures);
    measures.deviationWeight = 0;
    this.addEntries(max(this.bulkFrom, sampled), list.spanning(gap), measures);
    measures.deviationWeight = deviationWeight;
  }

  /** Must follow a state's last scenario. */
  leaveState(): void {
    const weights = this.stateWeights;
    if (weights.mass != 0 || weights.valueAtRisk != 0 || weights.shortfall != 0) this.bulk!.add(weights);
    changetype<Records<StateSums>>(weights).clear(1);
    this.chances.forget();
  }

  /** The second term, and the first too for names that are not in the bulk. */
  private addEntries(start: i32, end: i32, measures: Measures): void {
    if (start >= end) return;
    const table = this.table;
    const list = this.list;
    const loss = this.pipeline.loss;
    const chances = this.chances.upTo(end);
    const held = this.events.byEvent;
    const isInBulk = start >= this.bulkFrom;
    const isPlain = table.isDefaultMode && !this.pipeline.valuation.lgds;
    for (let entry = start; entry < end;) {
      const event = list.eventAt[entry];
      const deviationWeight =
        measures.deviationWeight * (isInBulk ? max(this.sampledSwing / list.swings[entry], 1) : 1);
      if (!isPlain) {
        entry = this.addName(entry, chances, held, deviationWeight, measures);
        continue;
      }
      const sums = list.sums.at(entry);
      const chance = chances[entry++];
      const survivors = (table.count[event] - held[event]) * chance;
      const own = table.loss[event];
      if (!isInBulk) sums.addScaled(this.asDrawn, table.count[event] * chance);
      measures.setChange(this.effect, this.asDrawn, loss + own);
      sums.valueAtRisk += survivors * this.effect.valueAtRisk;
      sums.shortfall += survivors * this.effect.shortfall;
      sums.deviation += deviationWeight * own * (isInBulk ? -held[event] * chance : survivors);
    }
  }

  /** For any number of outcomes and random LGDs. Returns where the entries of the name, which begin at `start`, end. */
  private addName(start: i32, chances: F64s, held: F64s, deviationWeight: f64, measures: Measures): i32 {
    const table = this.table;
    const list = this.list;
    const fixed = this.pipeline.valuation.fixed;
    const lgds = this.pipeline.valuation.lgds;
    const effect = this.effect;
    const first = list.eventAt[start];
    const name = table.nodeAt[first];
    const width = table.width(name);
    const firstFacility = lgds ? lgds.facilities.starts[name] : 0;
    const endFacility = lgds ? lgds.facilities.starts[name + 1] : 0;
    let unmoved = table.count[name];
    for (let own = 0; own <= width; own++) {
      const obligors = own < width ? held[first + own] : unmoved;
      if (obligors == 0) continue;
      unmoved -= obligors;
      let ownLoss = own < width ? fixed[first + own] : 0;
      for (let f = firstFacility; own < width && f < endFacility; f++) ownLoss += lgds!.lost[f];
      for (let k = 0; k < width; k++) {
        const amount = obligors * chances[start + k];
        const drawsLgds = firstFacility < endFacility && table.isDefault(first + k);
        const drawn = drawsLgds ? lgds!.drawOne(first + k, false, this.pipeline.random) : 0;
        const change = fixed[first + k] + drawn - ownLoss;
        const isInBulk = start >= this.bulkFrom;
        measures.setChange(effect, this.asDrawn, this.pipeline.loss + change);
        effect.deviation = deviationWeight * (isInBulk ? change - table.loss[first + k] : change);
        if (!isInBulk) effect.addScaled(this.asDrawn, 1);
        list.sums.at(start + k).addScaled(effect, amount);
        for (let f = firstFacility; drawsLgds && f < endFacility; f++)
          list.byFacility.at(f).addScaled(effect, amount * lgds!.parts[f]);
      }
    }
    return start + width;
  }
}
