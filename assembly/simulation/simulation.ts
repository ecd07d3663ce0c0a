import { F64s, f64s } from "../bridge/arrays";
import { Model } from "../model/model";
import { ModelSetup } from "../model/setup";
import { SamplingPlan } from "./draw/draw";
import { Pipeline, PipelineCosts, Shard } from "./pipeline";
import { AddedLoss, addedLoss } from "./tally/added-loss";
import { ContributionCosts, ContributionShard, ContributionSums, Contributions } from "./tally/contributions";
import { BinnedLosses, Distribution, DistributionSetup } from "./tally/distribution";
import { MeanLosses, meanLosses } from "./tally/mean-losses";
import { ScenarioShard, StoredScenarios, storeScenarios } from "./tally/stored-scenarios";
import { Grouping, GroupLosses } from "./value/group-losses";

export interface SimulationSetup extends DistributionSetup {
  model: ModelSetup;
  /** None for plain Monte Carlo. */
  plan: SamplingPlan | null;
  /** For figures by group of rows. */
  grouping: Grouping | null;
  /** Whether `contributions` will be asked for. */
  hasContributions: bool;
}

/** The pipeline, and the tallies that can stand at its end. */
export class Simulation {
  private pipeline: Pipeline;
  private reference: F64s;
  private histogram: Distribution;
  private groups: GroupLosses | null;
  private euler: Contributions | null;

  constructor(setup: SimulationSetup) {
    const model = new Model(setup.model);
    const plan = setup.plan;
    const grouping = setup.grouping;
    const pipeline = new Pipeline(model, setup.model, plan);
    this.pipeline = pipeline;
    this.reference = plan ? plan.reference : f64s(model.dimension);
    this.histogram = new Distribution(setup);
    this.groups = grouping ? new GroupLosses(pipeline.valuation, grouping) : null;
    this.euler = setup.hasContributions ? new Contributions(pipeline, grouping!, setup.expectedLoss) : null;
  }

  costs(): PipelineCosts {
    return this.pipeline.costs(this.reference);
  }

  distribution(shard: Shard): BinnedLosses {
    return this.histogram.run(this.pipeline, shard);
  }

  contributionCosts(): ContributionCosts {
    return this.euler!.costs();
  }

  contributions(shard: ContributionShard): ContributionSums {
    return this.euler!.run(shard);
  }

  scenarios(shard: ScenarioShard): StoredScenarios {
    return storeScenarios(this.pipeline, shard.isByGroup ? this.groups! : null, shard);
  }

  meanLosses(shard: Shard): MeanLosses {
    return meanLosses(this.pipeline, this.groups!, shard);
  }

  addedLoss(shard: Shard): AddedLoss {
    return addedLoss(this.pipeline, this.groups!, shard);
  }
}
