import { ModelSetup, NameColumns, RowColumns } from "../../model/setup";
import {
  ClassFigures,
  HiddenStep,
  HiddenStepTask,
  MomentProjectionsTask,
  MomentRows,
  SectorNodes,
  TableRows,
  TableTask,
  TransformProjectionsTask,
  TransformRowsTask,
} from "./nodes";

export interface BookShard {
  names: NameColumns;
  rows: RowColumns;
}

/**
 * `SectorNodes` for a vast book, of which each task brings a shard. A shard stays in the cache from node to node, and no
 * thread ever holds the whole book.
 */
export class SectorShards {
  /** Its names are left out. */
  constructor(private model: ModelSetup) {}

  moments(shard: BookShard, task: TableTask): MomentRows {
    return this.nodesOf(shard).moments(task);
  }

  transforms(shard: BookShard, task: TransformRowsTask): TableRows {
    return this.nodesOf(shard).transforms(task);
  }

  hiddenStep(shard: BookShard, task: HiddenStepTask): HiddenStep {
    return this.nodesOf(shard).hiddenStep(task);
  }

  momentContributions(shard: BookShard, task: MomentProjectionsTask): ClassFigures {
    return this.nodesOf(shard).momentContributions(task);
  }

  transformContributions(shard: BookShard, task: TransformProjectionsTask): ClassFigures {
    return this.nodesOf(shard).transformContributions(task);
  }

  private nodesOf(shard: BookShard): SectorNodes {
    this.model.names = shard.names;
    this.model.rows = shard.rows;
    return new SectorNodes(this.model);
  }
}
