import { F64s } from "../bridge/arrays";
import { FACTOR_PAIR_COST, NORMAL_COST, SCENARIO_COST, STATE_COST } from "../costs";
import { Model } from "../model/model";
import { ModelSetup } from "../model/setup";
import { Random } from "../random/stream";
import { Draw, SamplingPlan } from "./draw/draw";
import { Events } from "./events";
import { ShiftMixture } from "./importance/shift-mixture";
import { Proposal } from "./importance/twist-mixture";
import { Cascade } from "./propagate/cascade";
import { Protection } from "./protect/protection";
import { StateSampler } from "./state";
import { Valuation } from "./value/valuation";

const COST_TRIALS = 16;

/** Names a stream of scenarios. The same shard gives the same scenarios on any thread. */
export interface Shard {
  seed: f64;
  stream: f64;
  shard: f64;
  scenarios: i32;
  /** Each run of so many scenarios is independent of the rest. */
  replicate: i32;
  /** So many scenarios in a row share a state. */
  draws: i32;
  /** None for plain Monte Carlo. */
  proposal: Proposal | null;
}

/** A guess at the nanoseconds, from the book's shape and never from a clock. */
export interface PipelineCosts {
  /** How many normals make a state. */
  dimension: f64;
  stateCost: f64;
  drawCost: f64;
  /** The part of `drawCost` that goes into cascades, which scenarios do not share even if they share a state. */
  cascadeCost: f64;
  /** 0 if no two scenarios may share a state, since each needs every row's random LGD. */
  mayShareStates: i32;
  /** For each default; 0 if every LGD is constant. */
  lgdCost: f64;
  /** How many names are twisted, and how many sets of names are drawn once in a state, or anew in each scenario. */
  twisted: i32;
  untwisted: i32;
  resampled: i32;
}

/** Weighted scenarios of any model: state, draw, propagate, value, protect. A tally reads each one. */
export class Pipeline {
  /** The current scenario. Its loss is net of protection. */
  events: Events[];
  loss: f64 = 0;
  weight: f64 = 1;

  random: Random = new Random();
  states: StateSampler = changetype<StateSampler>(0);
  cascade: Cascade | null;
  valuation: Valuation;
  protection: Protection | null;
  private draw: Draw;
  private draws: i32 = 1;
  private drawn: i32 = 0;

  constructor(
    public model: Model,
    setup: ModelSetup,
    plan: SamplingPlan | null,
  ) {
    const draw = new Draw(model, plan);
    const links = draw.links;
    const cascade = links ? new Cascade(model, links) : null;
    this.draw = draw;
    this.cascade = cascade;
    this.events = cascade ? cascade.events : draw.events;
    const valuation = new Valuation(model, setup);
    this.valuation = valuation;
    this.protection = model.protection ? new Protection(model.protection!, valuation) : null;
  }

  /** What each protection pays in the current scenario, for each unit that its rows lose. */
  get rates(): F64s | null {
    return this.protection ? this.protection!.rates : null;
  }

  /** Whether the next scenario has a new state. */
  get isStateDone(): bool {
    return this.drawn == 0;
  }

  /** So many of the first `events` stay as they are in the next scenario. */
  get keptBatches(): i32 {
    return this.drawn == 0 || this.cascade ? 0 : this.draw.sharedBatches;
  }

  /** With `isByRow`, the valuation keeps what each row with a random LGD lost. */
  begin(shard: Shard, isByRow: bool): void {
    const proposal = shard.proposal;
    const shifts = proposal ? new ShiftMixture(proposal, this.model.dimension) : null;
    this.random.seek(shard.seed, shard.stream, shard.shard);
    this.states = new StateSampler(this.model, shifts, shard.replicate / shard.draws, this.random);
    this.draw.begin(proposal);
    this.valuation.begin(isByRow || this.protection != null);
    this.draws = shard.draws;
    this.drawn = 0;
  }

  next(): void {
    this.nextEvents();
    this.loss = this.netLoss(this.events);
  }

  /** The next scenario, without its loss. */
  @inline
  nextEvents(): void {
    this.valuation.forgetRows(this.keptBatches);
    if (this.drawn == 0) this.enterState();
    this.weight = this.states.weight * this.draw.next(<f64>this.drawn / this.draws, this.random);
    const cascade = this.cascade;
    if (cascade) cascade.spread(this.draw.events, this.random);
    if (++this.drawn == this.draws) this.drawn = 0;
  }

  /** In the state that `reference` makes. */
  costs(reference: F64s): PipelineCosts {
    const draw = this.draw;
    const dimension = <f64>this.model.dimension;
    const lgdCost = this.model.severity.drawCost;
    this.model.enter(reference);
    const cascadeCost = this.cascadeCost(lgdCost);
    const drawnLgdCost = this.cascade ? 0 : lgdCost;
    const stateCost = STATE_COST + dimension * (NORMAL_COST + FACTOR_PAIR_COST * dimension);
    return {
      dimension,
      stateCost: stateCost + draw.stateCost(drawnLgdCost),
      drawCost: SCENARIO_COST + draw.scenarioCost(drawnLgdCost) + cascadeCost,
      cascadeCost,
      mayShareStates: i32(!(this.protection && this.valuation.lgds)),
      lgdCost,
      twisted: draw.twisted.sets(),
      untwisted: draw.sharedSets(),
      resampled: draw.resampledSets(),
    };
  }

  @inline
  private netLoss(batches: Events[]): f64 {
    const loss = this.valuation.total(batches, this.random);
    const protection = this.protection;
    return protection
      ? loss - protection.payments(batches, this.cascade ? 0 : this.draw.sharedBatches)
      : loss;
  }

  /** The twist aims at what the tail still needs once the names that are not twisted have lost their part. */
  private enterState(): void {
    const draw = this.draw;
    const random = this.random;
    this.states.next(random);
    draw.enterState(random);
    const protection = this.protection;
    if (protection && !this.cascade) protection.share(draw.events, draw.sharedBatches);
    const shifts = this.states.shifts;
    if (!shifts || !draw.isTwisting) return;
    // Before cascades have run, only their mean loss is known.
    const loss = this.cascade ? draw.untwistedWorth() : this.netLoss(draw.untwisted);
    draw.aim(shifts.targetShares, loss, random);
  }

  /** How far cascades run is found by trying a few, half of them set off on purpose, as importance sampling does. */
  private cascadeCost(lgdCost: f64): f64 {
    const cascade = this.cascade;
    if (!cascade) return 0;
    const random = this.random;
    random.seek(0, 0, 0);
    this.draw.begin(null);
    let cost = 0.0;
    for (let trial = 0; trial < COST_TRIALS; trial++) {
      this.draw.drawState(trial % 2 == 0, random);
      this.draw.next(0, random);
      cascade.spread(this.draw.events, random);
      cost += cascade.cost(lgdCost);
    }
    return cost / COST_TRIALS;
  }
}
