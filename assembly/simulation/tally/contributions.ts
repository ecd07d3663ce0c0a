import { F64s, f64s, Records } from "../../bridge/arrays";
import { FLAT, MeanLgds, NO_CURVE } from "../../model/lgd/mean-lgds";
import { Model } from "../../model/model";
import { linksFrom } from "../../model/network";
import { Pipeline, Shard } from "../pipeline";
import { Grouping } from "../value/group-losses";
import { DrawnNames } from "./euler/drawn-names";
import { EntangledNames } from "./euler/entangled-names";
import { EventCounts } from "./euler/event-counts";
import { IntegratedNames } from "./euler/integrated-names";
import { MeasureSums, Measures, TailLosses } from "./euler/measures";
import { OutcomeList } from "./euler/outcome-list";

/** A book with no more outcomes than this is counted name by name. */
const FEWEST_IN_BULK = 256;

export interface ContributionShard extends Shard {
  tail: TailLosses;
  /** The standard deviation, to which every name contributes in every scenario, looks at one in each so many. */
  deviationStride: i32;
}

/** By group, summed over a task's scenarios. Each is in proportion to the contributions to its measure. */
export interface ContributionSums {
  standardDeviation: F64s;
  valueAtRisk: F64s;
  expectedShortfall: F64s;
}

/** Nanoseconds beyond those of drawing: for a scenario that counts towards any measure, for its state, and for a task. */
export interface ContributionCosts {
  scenario: f64;
  state: f64;
  task: f64;
}

/** Whether the name's random LGDs have tabulated means, and what one of its obligors has lost is known. */
function isTabulated(model: Model, name: i32, means: MeanLgds): bool {
  const starts = model.randomLgd!.facilities.starts;
  for (let f = starts[name]; f < starts[name + 1]; f++)
    if (means.curveOf[f] == NO_CURVE || (means.curveOf[f] != FLAT && model.migration)) return false;
  return model.count[name] == 1 || model.link.repeats;
}

/**
 * Euler contributions, `E[L_i g(L)]`, where `g` is `L - EL` for the standard deviation, and the indicator of the VaR or of
 * the tail for the others. An obligor's own outcome is integrated out: each outcome counts with its
 * probability given the state, times `g` of the loss that the book would then have. That is unbiased, and gives small,
 * safe loans a smooth contribution although they hardly ever default in a run.
 */
export class Contributions {
  private events: EventCounts;
  private integrated: IntegratedNames;
  private drawn: DrawnNames;
  private entangled: EntangledNames | null;

  constructor(
    private pipeline: Pipeline,
    private grouping: Grouping,
    private expectedLoss: f64,
  ) {
    const model = pipeline.model;
    const network = model.network;
    const isTarget = new StaticArray<bool>(network ? network.pd.length : model.size);
    if (network)
      for (let link = 0; link < network.target.length; link++) isTarget[network.target[link]] = true;
    const lgd = model.randomLgd;
    const hasBulk = model.events.loss.length > FEWEST_IN_BULK;
    const means = lgd && hasBulk ? new MeanLgds(lgd) : null;
    const integrated: i32[] = [];
    const drawn: i32[] = [];
    for (let name = 0; name < model.size; name++) {
      const canBeCaught = isTarget[name] && model.events.size[name] > 0;
      if (model.isFixed(name) || model.isEntangled[name] || !(model.canLose(name) || canBeCaught)) continue;
      const isLinked = canBeCaught || (network != null && linksFrom(network, name) > 0);
      const isKnown = model.severity.isConstant(name) || (means != null && isTabulated(model, name, means));
      (isLinked || !isKnown ? drawn : integrated).push(name);
    }
    this.entangled = model.groups || model.protection ? new EntangledNames(pipeline, grouping) : null;
    const events = new EventCounts(pipeline);
    const byFacility = Records.zeroed<MeasureSums>(lgd ? lgd.facilities.size : 0);
    const list = new OutcomeList(model, integrated, byFacility);
    this.events = events;
    this.integrated = new IntegratedNames(pipeline, list, events, expectedLoss, hasBulk, means);
    this.drawn = new DrawnNames(pipeline, new OutcomeList(model, drawn, byFacility), events);
  }

  costs(): ContributionCosts {
    const bulk = this.integrated.bulk;
    return {
      scenario: this.integrated.cost + this.drawn.cost,
      state: bulk ? bulk.stateCost : 0,
      task: bulk ? bulk.taskCost : 0,
    };
  }

  run(shard: ContributionShard): ContributionSums {
    const pipeline = this.pipeline;
    const measures = new Measures(shard.tail, this.expectedLoss);
    const stride = shard.deviationStride;
    let sampled = 0;
    let excess = 0.0;
    pipeline.begin(shard, true);
    for (let i = 0; i < shard.scenarios; i++) {
      pipeline.next();
      // A random place in each stride, because a fixed one could fall in step with the strata.
      if (i % stride == 0) sampled = stride == 1 ? i : i + <i32>(pipeline.random.uniform() * stride);
      measures.weight = pipeline.weight;
      measures.deviationWeight = i == sampled ? pipeline.weight * stride : 0;
      excess += measures.deviationWeight * (pipeline.loss - this.expectedLoss);
      this.integrated.add(measures);
      this.drawn.add(measures);
      if (this.entangled) this.entangled!.add(measures);
      this.events.forget(pipeline.keptBatches);
      if (!pipeline.isStateDone) continue;
      this.integrated.leaveState();
      this.drawn.chances.forget();
    }
    if (this.integrated.bulk) this.integrated.bulk!.flush();
    return this.takeSums(excess, measures.atomHigh);
  }

  /** Shares each outcome's sums among its name's rows, adds those up by group, and starts afresh. */
  private takeSums(excess: f64, valueAtRisk: f64): ContributionSums {
    const model = this.pipeline.model;
    const rows = this.pipeline.valuation.rows;
    const uncertainLosses = this.grouping.uncertainLosses;
    const groups = uncertainLosses.length;
    const sums: ContributionSums = {
      standardDeviation: f64s(groups),
      valueAtRisk: f64s(groups),
      expectedShortfall: f64s(groups),
    };
    // The excess over expected loss has mean 0, so taking it off only takes off noise.
    for (let group = 0; group < groups; group++)
      sums.standardDeviation[group] = -excess * uncertainLosses[group];
    for (let row = 0; row < rows.size; row++) {
      const first = model.events.first[rows.name[row]];
      const list = this.drawn.list.entryOf[first] >= 0 ? this.drawn.list : this.integrated.list;
      const start = list.entryOf[first];
      for (let k = 0; start >= 0 && k < model.events.width(rows.name[row]); k++)
        this.addRow(sums, row, list.sums.at(start + k), rows.fixedLoss(row, k), valueAtRisk);
    }
    const lgds = this.pipeline.valuation.lgds;
    const byFacility = this.drawn.list.byFacility;
    for (let f = 0; lgds && f < lgds.facilities.size; f++)
      this.addRow(sums, lgds.facilities.all.at(f).row, byFacility.at(f), 1, valueAtRisk);
    if (lgds) byFacility.clear(lgds.facilities.size);
    const entangled = this.entangled;
    for (let group = 0; entangled && group < groups; group++) {
      sums.standardDeviation[group] += entangled.byGroup.at(group).deviation;
      sums.valueAtRisk[group] += entangled.byGroup.at(group).valueAtRisk;
      sums.expectedShortfall[group] += entangled.byGroup.at(group).shortfall;
    }
    if (entangled) entangled.byGroup.clear(groups);
    this.integrated.list.clear();
    this.drawn.list.clear();
    return sums;
  }

  private addRow(sums: ContributionSums, row: i32, own: MeasureSums, amount: f64, valueAtRisk: f64): void {
    const model = this.pipeline.model;
    const group = this.grouping.group[row];
    // The window reaches above the VaR, but where nothing gains, a name that alone loses more has no part in it.
    const isTooLarge =
      model.events.isDefaultMode &&
      !model.protection &&
      model.severity.least[this.pipeline.valuation.rows.name[row]] > valueAtRisk;
    sums.standardDeviation[group] += amount * own.deviation;
    if (!isTooLarge) sums.valueAtRisk[group] += amount * own.valueAtRisk;
    sums.expectedShortfall[group] += amount * own.shortfall;
  }
}
