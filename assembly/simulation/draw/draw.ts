// The pipeline's second stage: what happens to each obligor by itself, given the state.
import { F64s, f64s } from "../../bridge/arrays";
import { Model } from "../../model/model";
import { Random } from "../../random/stream";
import { Events } from "../events";
import { ForcedChains } from "../importance/forced-chains";
import { Proposal, TwistMixture } from "../importance/twist-mixture";
import { DirectSampler } from "./direct";
import { GroupSampler } from "./groups";
import { LinkDraws } from "./links";
import { Partition } from "./partition";
import { Sampler } from "./sampler";
import { directSampler, sparseSampler } from "./table";

/** What importance sampling settles before it draws. */
export interface SamplingPlan {
  /** The normals of a state in the tail, near which drawing should be quickest. */
  reference: F64s;
  /** Names of at least this size are twisted. */
  twistFrom: f64;
  /** About what a bad year loses. */
  stress: f64;
  /** Whether large exposures may be drawn anew in each scenario of a state. */
  mayResample: bool;
}

/**
 * Most names are drawn once in a state, and shared by its scenarios. The large exposures are drawn anew in each, and the
 * largest of all from twisted probabilities: the second step of Glasserman and Li's importance sampling.
 */
export class Draw {
  /** The scenario's batches, and all of them but the twisted names'. */
  events: Events[] = [];
  untwisted: Events[] = [];
  /** So many of the first stay as they are in all the scenarios of a state. */
  sharedBatches: i32 = 0;
  twisted: DirectSampler;
  /** Under contagion: which links would catch, if they were tried. */
  links: LinkDraws | null = null;
  private shared: Sampler[] = [];
  private groups: GroupSampler | null = null;
  private resampled: Sampler | null = null;
  private chains: ForcedChains | null = null;
  private twists: TwistMixture | null = null;
  private isWeighted: bool = false;

  constructor(
    private model: Model,
    plan: SamplingPlan | null,
  ) {
    const reference = plan ? plan.reference : f64s(model.dimension);
    model.enter(reference);
    const partition = new Partition(model, plan ? plan.twistFrom : Infinity, plan ? plan.mayResample : false);
    this.twisted = directSampler(model, partition.twisted);
    if (partition.sparse.length > 0) this.shared.push(sparseSampler(model, partition.sparse, reference));
    if (partition.direct.length > 0) this.shared.push(directSampler(model, partition.direct));
    if (partition.resampled.length > 0) this.resampled = sparseSampler(model, partition.resampled, reference);
    if (model.groups) this.groups = new GroupSampler(model, model.groups!, plan ? plan.stress : Infinity);
    if (this.groups) this.shared.push(this.groups!);
    const network = model.network;
    const links = network ? new LinkDraws(network) : null;
    const chains = links && plan ? new ForcedChains(model, links, plan.stress) : null;
    this.links = links;
    if (chains && !chains.isEmpty) this.chains = chains;

    if (partition.certain.size > 0) this.untwisted.push(partition.certain);
    for (let s = 0; s < this.shared.length; s++) this.untwisted.push(this.shared[s].events);
    this.sharedBatches = this.untwisted.length;
    if (this.resampled) this.untwisted.push(this.resampled!.events);
    if (this.chains) this.untwisted.push(this.chains!.events);
    this.events = this.untwisted.slice(0);
    if (this.twisted.sets() > 0) this.events.push(this.twisted.events);
  }

  get isTwisting(): bool {
    return this.twists != null;
  }

  begin(proposal: Proposal | null): void {
    for (let s = 0; s < this.shared.length; s++) this.shared[s].restart();
    this.twists = proposal && this.twisted.sets() > 0 ? new TwistMixture(proposal, this.twisted) : null;
    this.isWeighted = proposal != null;
    if (this.groups) this.groups!.isWeighted = this.isWeighted;
    const chains = this.chains;
    if (chains) chains.restart();
  }

  /** Draws all but the twisted names. */
  enterState(random: Random): void {
    const chains = this.chains;
    this.drawState(chains != null && this.isWeighted && chains.isDue(random), random);
  }

  drawState(forcesChain: bool, random: Random): void {
    const shared = this.shared;
    for (let s = 0; s < shared.length; s++) shared[s].draw(random);
    const resampled = this.resampled;
    if (resampled) resampled.draw(random);
    if (this.twisted.sets() > 0) this.twisted.update();
    const chains = this.chains;
    if (chains) chains.enterState(forcesChain, this.untwisted, this.twisted, random);
  }

  /** What the events so far are worth to importance sampling. */
  untwistedWorth(): f64 {
    let worth = 0.0;
    for (let b = 0; b < this.untwisted.length; b++) {
      const batch = this.untwisted[b];
      for (let k = 0; k < batch.size; k++) worth += batch.countAt(k) * this.model.events.worth(batch.ids[k]);
    }
    return worth;
  }

  aim(targetShares: F64s, untwistedLoss: f64, random: Random): void {
    this.twists!.aim(targetShares, untwistedLoss, random);
  }

  /** Completes a scenario, and returns its likelihood ratio. A state's scenarios have `phase`s spread over [0, 1), from 0. */
  next(phase: f64, random: Random): f64 {
    const resampled = this.resampled;
    const twisted = this.twisted;
    const twists = this.twists;
    const chains = this.chains;
    const links = this.links;
    const isForced = chains != null && chains.isForcing;
    if (resampled && phase > 0) resampled.redraw(random);
    if (twisted.sets() > 0)
      twisted.drawFrom(twists && !isForced ? twists.pick(phase) : twisted.chances, random);
    if (links) links.reset();
    if (isForced) chains!.force(twisted, random);
    const weight = twists ? twists.weight() : 1;
    const groups = this.groups;
    const ofGroups = groups ? groups.weight : 1;
    return ofGroups * (chains && this.isWeighted ? chains.weigh(weight, this.events, random) : weight);
  }

  stateCost(lgdCost: f64): f64 {
    let cost = this.twisted.twistCost(lgdCost);
    for (let s = 0; s < this.shared.length; s++) cost += this.shared[s].cost(lgdCost);
    return cost;
  }

  scenarioCost(lgdCost: f64): f64 {
    const resampled = this.resampled;
    return this.twisted.drawCost(lgdCost) + (resampled ? resampled.cost(lgdCost) : 0);
  }

  sharedSets(): i32 {
    let sets = 0;
    for (let s = 0; s < this.shared.length; s++) sets += this.shared[s].sets();
    return sets;
  }

  resampledSets(): i32 {
    return this.resampled ? this.resampled!.sets() : 0;
  }
}
