import { F64s, f64s } from "../../../bridge/arrays";
import { Pipeline } from "../../pipeline";

/** How many obligors have each event in the pipeline's scenario. Batches that a state's scenarios share are read once. */
export class EventCounts {
  private counts: F64s = f64s(this.pipeline.model.events.loss.length);
  /** So many of the scenario's first batches are in `counts`. */
  private batches: i32 = 0;

  constructor(private pipeline: Pipeline) {}

  /** By event. All 0 for Poisson obligors, which can default once more whatever they have done. */
  get byEvent(): F64s {
    const all = this.pipeline.model.link.repeats ? 0 : this.pipeline.events.length;
    while (this.batches < all) this.add(this.batches++, 1);
    return this.counts;
  }

  /** Must come before the next scenario, which keeps the first `shared` batches. */
  forget(shared: i32): void {
    while (this.batches > shared) this.add(--this.batches, -1);
  }

  private add(place: i32, sign: f64): void {
    const batch = this.pipeline.events[place];
    const counts = this.counts;
    const ids = batch.ids;
    for (let k = 0, size = batch.size; k < size; k++) counts[ids[k]] += sign * batch.countAt(k);
  }
}
