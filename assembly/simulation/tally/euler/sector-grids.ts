import { F64s, f64s, I32s, i32s } from "../../../bridge/arrays";
import { sortByKey } from "../../../bridge/sort";
import { BULK_LGD_COST, BULK_PD_COST, BULK_TERM_COST, PROJECTION_COST } from "../../../costs";
import { Model } from "../../../model/model";
import { OutcomeList } from "./outcome-list";

/** A loading vector with this many names is a sector. */
const FEWEST_IN_SECTOR = 16;
/** States in a batch: enough for a whole task where most names are in sectors, and else few enough to stay in the cache. */
const LONG_BATCH = 4096;
const SHORT_BATCH = 256;
/** Between nodes, in a sector's steepest score and in its index. A PD of 3e-7 is then interpolated to 2e-4 of itself. */
const SCORE_STEP = 0.0625;
const LONGEST_STEP = 0.125;
/** About how far a batch's indices range. */
const INDEX_RANGE = 10.0;

/**
 * A list's entries from `from` on, by loading vector, and the grids of those vectors that are sectors. There are none
 * if a mixing variable or a separate LGD factor is a second argument: a grid of two has more nodes than a task has states.
 */
export class SectorGrids {
  /** Vector `d` has the entries from `starts[d]` up to the next. */
  entries: I32s;
  starts: I32s;
  /** By vector: the step of its grid, or 0 if it has none. */
  steps: F64s;
  /** How many states to take at a time. */
  batch: i32 = SHORT_BATCH;
  /** In nanoseconds. */
  stateCost: f64 = 0;
  taskCost: f64 = 0;

  constructor(model: Model, list: OutcomeList, from: i32) {
    const vectors = model.factorLoadings.size;
    const entries = i32s(list.size - from);
    const starts = i32s(vectors + 1);
    const steps = f64s(vectors).fill(LONGEST_STEP);
    const vectorOf = i32s(list.size);
    for (let entry = from; entry < list.size; entry++) {
      const d = (vectorOf[entry] = model.loadingVector[list.eventAt[entry]]);
      entries[entry - from] = entry;
      starts[d + 1]++;
      steps[d] = min(steps[d], SCORE_STEP / abs(model.slope[list.eventAt[entry]]));
    }
    sortByKey(entries, vectorOf);
    this.entries = entries;
    this.starts = starts;
    this.steps = steps;

    const lgd = model.randomLgd;
    const isOfIndexAlone =
      !model.link.isLinear &&
      model.dependence.mixingNormal < 0 &&
      !(lgd != null && lgd.separateFactors != null);
    const nameCost = BULK_PD_COST + (model.severity.isSameInAllStates ? 0 : BULK_LGD_COST);
    const terms = model.factorLoadings.start;
    let inSectors = 0;
    for (let d = 0; d < vectors; d++) {
      const names = starts[d + 1];
      const nodes = INDEX_RANGE / steps[d];
      starts[d + 1] += starts[d];
      if (names > 0) this.stateCost += BULK_TERM_COST * (terms[d + 1] - terms[d]);
      if (isOfIndexAlone && names >= FEWEST_IN_SECTOR && 2 * nodes < LONG_BATCH) {
        this.stateCost += PROJECTION_COST;
        this.taskCost += nameCost * names * nodes;
        inSectors += names;
      } else {
        steps[d] = 0;
        this.stateCost += nameCost * names;
      }
    }
    if (2 * inSectors > entries.length) this.batch = LONG_BATCH;
  }
}
