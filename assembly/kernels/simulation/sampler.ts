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

/** Scenarios of who defaults. Those that share a state also share the defaults of all names but the twisted ones. */
export class Sampler extends Scenarios {
  pds: LinkTable;
  thinned: Crowd;
  direct: Direct;
  twisted: Direct;

  private twists: TwistMixture | null = null;
  private sharedLoss: f64 = 0;

  constructor(model: Model, setup: Message) {
    super(model, setup);
    const twistFrom = setup.has("twistFrom") ? setup.number("twistFrom") : Infinity;
    const reference = referenceOf(model, setup);
    const partition = new Partition(model, reference, twistFrom);
    const pds = new LinkTable(model.link, false);
    this.pds = pds;
    if (model.link instanceof Intensity) this.thinned = new SectorArrivals(model, partition.thinned);
    else this.thinned = new Thinning(model, pds, partition.thinned, reference);
    this.direct = new Direct(model, partition.direct);
    this.twisted = new Direct(model, partition.twisted);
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
    return new Message()
      .withNumber(
        "stateCost",
        40 + dimension * (4 + dimension / 8) + thinning + direct + (50 + lgdCost) * twisted,
      )
      .withNumber("drawCost", 20 + 2 * twisted + 30.0 * this.twisted.pools + this.twisted.lgdCost())
      .withNumber("lgdCost", lgdCost)
      .withNumber("twisted", twisted)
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
    const twists = this.twists;
    const shifts = this.shifts;
    if (twists && shifts) twists.aim(shifts.targetShares, this.sharedLoss, random);
  }

  protected drawScenario(phase: f64): void {
    this.loss = this.sharedLoss;
    const twists = this.twists;
    if (!twists) return;
    this.loss += twists.draw(phase, this.random);
    this.weight *= twists.weight;
  }
}
