import { F64s, I32s, i32s } from "../../bridge/arrays";
import { Kernel, Message } from "../../bridge/message";
import { Intensity } from "../../conditional/dependence/gamma-sectors";
import { ConstantLgd } from "../../conditional/lgd/constant";
import { RandomLgd } from "../../conditional/lgd/random";
import { LinkTable } from "../../conditional/link-table";
import { Model } from "../../conditional/model";
import { SectorArrivals } from "../credit-risk-plus/arrivals";
import { TwistMixture } from "../importance/twist-mixture";
import { Attribution } from "./attribution";
import { Crowd } from "./crowd";
import { Direct } from "./direct";
import { Ledger } from "./ledger";
import { Partition } from "./partition";
import { RandomAttribution } from "./random-attribution";
import { referenceOf, Scenarios } from "./scenarios";
import { Thinning } from "./thinning";
import { Tiers } from "./tiers";

function crowdOf(model: Model, pds: LinkTable, names: I32s, reference: F64s): Crowd {
  if (model.link instanceof Intensity) return new SectorArrivals(model, names);
  return new Thinning(model, pds, names, reference);
}

/** Scenarios of who defaults. Those that share a state also share all defaults but the twisted names' and the upper tier's. */
export class Sampler extends Scenarios {
  pds: LinkTable;
  /** Lists the upper tier's defaults too. */
  thinned: Crowd;
  direct: Direct;
  twisted: Direct;

  private twists: TwistMixture | null = null;
  private upper: Crowd | null = null;
  private sharedLoss: f64 = 0;
  private sharedDefaults: i32 = 0;
  private upperLoss: f64 = 0;

  constructor(model: Model, setup: Message) {
    super(model, setup);
    const twistFrom = setup.has("twistFrom") ? setup.number("twistFrom") : Infinity;
    const reference = referenceOf(model, setup);
    const partition = new Partition(model, reference, twistFrom);
    const pds = new LinkTable(model.link, false);
    this.pds = pds;
    model.enter(reference);
    const tiers = setup.has("tiered") && !model.link.repeats ? new Tiers(model, partition.thinned) : null;
    this.thinned = crowdOf(model, pds, tiers ? tiers.lower : partition.thinned, reference);
    this.direct = new Direct(model, partition.direct);
    this.twisted = new Direct(model, partition.twisted);
    if (tiers && tiers.upper.length > 0) {
      this.upper = crowdOf(model, pds, tiers.upper, reference);
      this.thinned.defaults = i32s(partition.thinned.length);
    }
  }

  begin(task: Message): void {
    super.begin(task);
    this.twists = this.shifts && this.twisted.size > 0 ? new TwistMixture(task, this.twisted) : null;
  }

  describe(): Message {
    this.model.enter(this.reference);
    const dimension = <f64>this.model.dimension;
    const lgdCost = this.model.severity.drawCost;
    const thinning = this.thinned.cost(lgdCost);
    const direct = 8.0 * this.direct.size + 30.0 * this.direct.pools + this.direct.lgdCost();
    const twisted = <f64>this.twisted.size;
    const upper = this.upper;
    const upperCost = upper ? upper.cost(lgdCost) : 0;
    return new Message()
      .withNumber(
        "stateCost",
        40 + dimension * (4 + dimension / 8) + thinning + direct + (50 + lgdCost) * twisted,
      )
      .withNumber(
        "drawCost",
        20 + upperCost + 2 * twisted + 30.0 * this.twisted.pools + this.twisted.lgdCost(),
      )
      .withNumber("lgdCost", lgdCost)
      .withNumber("twisted", twisted)
      .withNumber("upperTier", upper ? upper.sets() : 0)
      .withNumber("untwisted", this.thinned.sets() + this.direct.size);
  }

  attribution(setup: Message): Kernel {
    if (this.model.severity instanceof ConstantLgd) return new Attribution(this, setup);
    return new RandomAttribution(this, setup);
  }

  noteLgds(ledger: Ledger | null): void {
    const severity = this.model.severity;
    if (severity instanceof RandomLgd) (<RandomLgd>severity).ledger = ledger ? ledger.drawn : null;
  }

  post(ledger: Ledger): void {
    this.thinned.post(ledger, this.model.severity);
    this.direct.post(ledger);
    this.twisted.post(ledger);
  }

  protected enterState(): void {
    const random = this.random;
    this.thinned.draw(random);
    this.sharedLoss = this.thinned.loss(this.model.severity, random);
    if (this.direct.size > 0) {
      this.direct.update();
      this.sharedLoss += this.direct.draw(this.direct.pd, random);
    }
    this.sharedDefaults = this.thinned.count;
    this.drawUpperTier();
    const twists = this.twists;
    const shifts = this.shifts;
    if (twists && shifts) twists.aim(shifts.targetShares, this.sharedLoss + this.upperLoss, random);
  }

  protected drawScenario(phase: f64): void {
    if (!this.isNewState) this.drawUpperTier();
    this.loss = this.sharedLoss + this.upperLoss;
    const twists = this.twists;
    if (!twists) return;
    this.loss += twists.draw(phase, this.random);
    this.weight *= twists.weight;
  }

  private drawUpperTier(): void {
    const upper = this.upper;
    if (!upper) return;
    upper.draw(this.random);
    this.upperLoss = upper.loss(this.model.severity, this.random);
    const defaults = this.thinned.defaults;
    for (let k = 0; k < upper.count; k++) defaults[this.sharedDefaults + k] = upper.defaults[k];
    this.thinned.count = this.sharedDefaults + upper.count;
  }
}
