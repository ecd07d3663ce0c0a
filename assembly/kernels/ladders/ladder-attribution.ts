import { F64s, f64s, Records } from "../../bridge/arrays";
import { Kernel, Message } from "../../bridge/message";
import { Ladders } from "../../conditional/ladders/ladders";
import { GroupSums, Tail } from "../simulation/attribution";
import { LadderSampler } from "./ladder-sampler";
import { Recoveries } from "./moves";

/** A sum for each measure. */
@unmanaged
class Credit {
  deviation: f64 = 0;
  valueAtRisk: f64 = 0;
  shortfall: f64 = 0;

  addTo(sums: GroupSums, group: i32, amount: f64): void {
    sums.deviations[group] += amount * this.deviation;
    sums.valuesAtRisk[group] += amount * this.valueAtRisk;
    sums.shortfalls[group] += amount * this.shortfall;
  }
}

/**
 * Euler contributions, as in ../simulation/attribution.ts: an obligor's own outcome is integrated out, so each outcome is
 * credited with its conditional probability times the measure's weight for the loss that the book would then have.
 * An obligor that defaulted with a random LGD keeps what it drew, and the others stand in for its other outcomes.
 */
export class LadderAttribution extends Kernel {
  private ladders: Ladders;
  /** By place: how many obligors had the outcome in this scenario. */
  private held: F64s;
  /** By name, and the largest: how far one obligor could lift the book's loss. */
  private lifts: F64s;
  private largestLift: f64 = 0;
  private expectedLoss: f64;
  /** The rest belong to a task. Credits by place are for a unit of loss, and those by facility for its LGD's surprises. */
  private tail: Tail = changetype<Tail>(0);
  private byPlace: Records<Credit> = changetype<Records<Credit>>(0);
  private byFacility: Records<Credit> = changetype<Records<Credit>>(0);
  private deviationWeight: f64 = 0;

  constructor(
    private sampler: LadderSampler,
    private setup: Message,
  ) {
    super();
    const model = sampler.model;
    const ladders = model.ladders!;
    this.ladders = ladders;
    this.held = f64s(ladders.loss.length);
    this.lifts = f64s(model.size);
    this.expectedLoss = setup.number("expectedLoss");
    for (let name = 0; name < model.size; name++) {
      this.lifts[name] = 2 * ladders.size[name] + model.severity.largest[name] - model.severity.typical[name];
      this.largestLift = max(this.largestLift, this.lifts[name]);
    }
  }

  /** Sums by group over a task's scenarios; the deviation's are from one scenario in each `deviationStride`. */
  run(task: Message): Message {
    const sampler = this.sampler;
    const recoveries = sampler.recoveries;
    const stride = task.integer("deviationStride");
    this.tail = new Tail(task);
    this.byPlace = Records.zeroed<Credit>(this.held.length);
    this.byFacility = Records.zeroed<Credit>(recoveries ? recoveries.drawn.length : 0);
    let sampled = 0;
    let excessSum = 0.0;
    for (let i = 0, scenarios = task.integer("scenarios"); i < scenarios; i++) {
      sampler.next();
      // A random place in each stride, because a fixed one could fall in step with the strata.
      if (i % stride == 0) sampled = i + <i32>(sampler.random.uniform() * stride);
      this.deviationWeight = i == sampled ? sampler.weight * stride : 0;
      excessSum += this.deviationWeight * (sampler.loss - this.expectedLoss);
      const gap = i == sampled ? 0 : this.tail.windowLow - sampler.loss;
      if (gap > this.largestLift) continue;
      this.hold(1);
      for (let n = 0; n < sampler.names.length; n++) {
        const name = sampler.names[n];
        if (gap > this.lifts[name]) continue;
        this.creditName(name, recoveries && !recoveries.severity.isConstant(name) ? recoveries : null);
      }
      this.hold(0);
    }
    return this.close(excessSum);
  }

  /** With `keep` 1, notes the scenario's moves; with 0, forgets them. */
  private hold(keep: f64): void {
    for (let part = 0; part < this.sampler.moves.length; part++) {
      const moves = this.sampler.moves[part];
      for (let i = 0; i < moves.size; i++)
        this.held[moves.places[i]] = keep * (this.held[moves.places[i]] + moves.counts[i]);
    }
  }

  private creditName(name: i32, recoveries: Recoveries | null): void {
    const ladders = this.ladders;
    const loss = this.sampler.loss;
    const chances = ladders.chances(name);
    const first = ladders.firstPlace[name];
    const width = ladders.width(name);
    const drawn = recoveries ? ladders.defaults(name) : 0;
    let pd = 0.0;
    let survival = 0.0;
    let unmoved = this.sampler.model.count[name];
    for (let k = 0; k <= width; k++) {
      if (k < drawn) pd += chances[k];
      else survival += chances[k];
      if (k < width) unmoved -= this.held[first + k];
    }
    if (recoveries) {
      for (let k = 0; k < drawn; k++)
        this.credit(this.byPlace.at(first + k), pd * this.held[first + k], loss);
      this.creditFacilities(name, recoveries, recoveries.surprises, pd, loss);
    }
    for (let own = drawn; own <= width; own++) {
      const count = own < width ? this.held[first + own] : unmoved;
      if (count == 0 || survival == 0) continue;
      const others = own < width ? loss - ladders.loss[first + own] : loss;
      for (let k = 0; k < drawn; k++) {
        const lifted = others + ladders.loss[first + k] + recoveries!.draw(name, k, 1, this.sampler.random);
        this.credit(this.byPlace.at(first + k), count * chances[k], lifted);
        this.creditFacilities(name, recoveries!, recoveries!.drawn, count * chances[k], lifted);
      }
      const share = count / survival;
      for (let k = drawn; k < width; k++)
        this.credit(this.byPlace.at(first + k), share * chances[k], others + ladders.loss[first + k]);
    }
  }

  private creditFacilities(name: i32, recoveries: Recoveries, amounts: F64s, share: f64, loss: f64): void {
    const starts = recoveries.severity.facilities.starts;
    for (let f = starts[name]; f < starts[name + 1]; f++)
      this.credit(this.byFacility.at(f), share * amounts[f], loss);
  }

  private credit(credit: Credit, amount: f64, loss: f64): void {
    const weight = this.sampler.weight * amount;
    credit.deviation += this.deviationWeight * amount * (loss - this.expectedLoss);
    credit.valueAtRisk += weight * this.tail.atValueAtRisk(loss);
    credit.shortfall += weight * this.tail.inShortfall(loss);
  }

  private close(excessSum: f64): Message {
    const ladders = this.ladders;
    const model = this.sampler.model;
    const group = this.setup.integers("group");
    const rowName = this.setup.integers("rowName");
    const sums = new GroupSums(this.setup.integer("groups"));
    for (let row = 0; row < group.length; row++) {
      const name = rowName[row];
      if (!model.canLose(name) || model.isFixed(name)) continue;
      for (let k = 0, place = ladders.firstPlace[name]; k < ladders.width(name); k++, place++) {
        const loss = ladders.rowLoss[ladders.rowStart[row] + k];
        this.byPlace.at(place).addTo(sums, group[row], loss);
        // The excess over expected loss has mean 0, so taking it off only takes off noise.
        sums.deviations[group[row]] -= loss * model.count[name] * ladders.marginal[place] * excessSum;
      }
    }
    const recoveries = this.sampler.recoveries;
    for (let f = 0; recoveries && f < recoveries.drawn.length; f++)
      this.byFacility.at(f).addTo(sums, group[recoveries.severity.facilities.all.at(f).row], 1);
    return new Message()
      .withDoubles("standardDeviation", sums.deviations)
      .withDoubles("valueAtRisk", sums.valuesAtRisk)
      .withDoubles("expectedShortfall", sums.shortfalls);
  }
}
