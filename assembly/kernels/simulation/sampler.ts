import { F64s, f64s } from "../../bridge/arrays";
import { Message } from "../../bridge/message";
import { LinkTable } from "../../conditional/link-table";
import { Model } from "../../conditional/model";
import { fillNormals } from "../../random/normal";
import { Strata } from "../../random/strata";
import { Random } from "../../random/stream";
import { ShiftMixture } from "../importance/shift-mixture";
import { TwistMixture } from "../importance/twist-mixture";
import { Direct } from "./direct";
import { Partition } from "./partition";
import { Thinning } from "./thinning";

/**
 * The stream of weighted scenarios that a task names. Under importance sampling, `draws` scenarios in a row share a
 * state and the defaults of all names but the twisted ones.
 */
export class Sampler {
  /** The scenario that `next` drew. */
  loss: f64 = 0;
  weight: f64 = 1;
  normals: F64s;
  isNewState: bool = true;

  pds: LinkTable;
  thinned: Thinning;
  direct: Direct;
  twisted: Direct;
  random: Random = new Random();

  private reference: F64s;
  private shifts: ShiftMixture | null = null;
  private twists: TwistMixture | null = null;
  private strata: Strata = new Strata(1);
  private draws: i32 = 1;
  private draw: i32 = 0;
  private sharedLoss: f64 = 0;
  private stateWeight: f64 = 1;

  constructor(
    public model: Model,
    setup: Message,
  ) {
    const reference = setup.has("reference") ? setup.doubles("reference") : f64s(model.dimension);
    const partition = new Partition(
      model,
      reference,
      setup.has("twistFrom") ? setup.number("twistFrom") : Infinity,
    );
    const pds = new LinkTable(model.link, false);
    this.normals = f64s(model.dimension);
    this.reference = reference;
    this.pds = pds;
    this.thinned = new Thinning(model, pds, partition.thinned, reference);
    this.direct = new Direct(model, partition.direct);
    this.twisted = new Direct(model, partition.twisted);
  }

  /** A task without a proposal is plain Monte Carlo. */
  begin(task: Message): void {
    this.random.seek(task.number("seed"), task.number("stream"), task.number("shard"));
    const hasProposal = task.has("shares");
    this.shifts = hasProposal ? new ShiftMixture(task, this.model.dimension) : null;
    this.twists = hasProposal && this.twisted.size > 0 ? new TwistMixture(task, this.twisted) : null;
    this.draws = task.integer("draws");
    this.strata = new Strata(task.integer("replicate") / this.draws);
    this.draw = 0;
    this.stateWeight = 1;
  }

  next(): void {
    this.isNewState = this.draw == 0;
    if (this.isNewState) this.nextState();
    this.loss = this.sharedLoss;
    this.weight = this.stateWeight;
    const twists = this.twists;
    if (twists) {
      this.loss += twists.draw(<f64>this.draw / this.draws, this.random);
      this.weight *= twists.weight;
    }
    if (++this.draw == this.draws) this.draw = 0;
  }

  /** Nanoseconds that a state takes, and each draw in it: a guess from the book's shape, never from a clock. */
  describe(): Message {
    this.model.enter(this.reference);
    const buckets = this.thinned.buckets;
    const dimension = <f64>this.model.dimension;
    const perCandidate = this.thinned.anchors.areLoose ? 16.0 : 7.0;
    const lgdCost = this.model.severity.drawCost;
    const thinning = 5.0 * buckets.size + (perCandidate + lgdCost) * buckets.candidates;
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
      .withNumber("untwisted", buckets.size + this.direct.size);
  }

  private nextState(): void {
    const random = this.random;
    const shifts = this.shifts;
    fillNormals(random, this.normals, this.normals.length);
    if (shifts) this.stateWeight = shifts.shift(this.normals, this.strata.draw(random));
    this.model.enter(this.normals);
    this.thinned.draw(random);
    this.sharedLoss = this.model.severity.drawAll(this.thinned.defaults, this.thinned.count, random);
    if (this.direct.size > 0) {
      this.direct.update();
      this.sharedLoss += this.direct.draw(this.direct.pd, random);
    }
    const twists = this.twists;
    if (twists && shifts) twists.aim(shifts.targetShares, this.sharedLoss, random);
  }
}
