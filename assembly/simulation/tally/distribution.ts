import { F64s, f64s, I32s, i32s, prefix, Records } from "../../bridge/arrays";
import { KeySorter } from "../../bridge/sort";
import { both, first } from "../../math/pair";
import { raised } from "../../math/power";
import { Pipeline, Shard } from "../pipeline";

/** Bins are at most 1/2048 of a loss wide. */
const FRACTION_BITS = 11;
const OCTAVES = 48;
const BINS_A_SIDE = OCTAVES << FRACTION_BITS;
/** Enough for both sides and a million thresholds. */
const KEY_BITS = 21;
/** Short replicates are drawn this many at a time before any is binned, so that the bins' cache misses overlap. */
const BLOCK = 2048;
/** A stream's first shard is tallied in so many stages at most, while its bins in use are no more than `SPARE_BINS`. */
const MOST_STAGES = 5;
const SPARE_BINS = 1 << 15;
const FEWEST_IN_STAGE = 4;

/**
 * The scenarios whose losses fell in one narrow range.
 *
 * The last three give the sampling error of any tail sum. In one replicate let `W` and `M` be the sums of weight, and
 * of weight times loss, over this bin and all above. The fields hold what this bin adds to `W W`, `W M` and `M M`.
 */
@unmanaged
class Bin {
  count: f64 = 0;
  lowest: f64 = 0;
  highest: f64 = 0;
  weight: f64 = 0;
  moment: f64 = 0;
  weightWeight: f64 = 0;
  weightMoment: f64 = 0;
  momentMoment: f64 = 0;
}

/** The places of a bin's fields, in the order of `Bin`, and their number. */
export enum BinField {
  count,
  lowest,
  highest,
  weight,
  moment,
  weightWeight,
  weightMoment,
  momentMoment,
  all,
}

export interface DistributionSetup {
  expectedLoss: f64;
  certainLoss: f64;
  /** The largest loss or gain. */
  lossScale: f64;
  /** Rising. */
  thresholds: F64s;
}

/** Each of the last two is a pair: a sum over replicates and a sum of squares. */
export interface BinnedLosses {
  keyCount: i32;
  keys: I32s;
  bins: F64s;
  /**
   * Pairs: so many of the bins hold so many of the first replicates. They show how a short run settled. Each stage has bins
   * of its own, so a key may come more than once.
   */
  stages: I32s;
  replicates: i32;
  scenarios: i32;
  deviations: F64s;
  squares: F64s;
}

/** Sums up scenarios in memory that does not grow with their number. Tallies of separate tasks add up. */
export class Distribution {
  /** Moments are taken about the loss that is certain, so that it costs no resolution. */
  private origin: f64;
  private scale: f64;
  private expectedLoss: f64;
  /** Rising. Each splits the bin that it falls in. */
  private thresholds: F64s;
  /** For each key, 1 more than its place in `bins`; all 0 between tasks. */
  private places: I32s;
  private keys: I32s;
  private bins: Records<Bin>;
  private used: i32 = 0;

  constructor(setup: DistributionSetup) {
    const thresholds = setup.thresholds;
    const keyCount = 2 * BINS_A_SIDE + 1 + thresholds.length;
    this.origin = setup.certainLoss;
    // The irrational factor keeps round losses away from the edges of bins, where rounding would split an atom.
    this.scale = raised(2, OCTAVES - 8) / (Math.PI * max(setup.lossScale, 1e-200));
    this.expectedLoss = setup.expectedLoss;
    this.thresholds = thresholds;
    this.places = i32s(keyCount);
    // Left unwritten, so that only the bins in use take up memory.
    this.keys = changetype<I32s>(heap.alloc((keyCount + SPARE_BINS) << 2));
    this.bins = changetype<Records<Bin>>(heap.alloc((keyCount + SPARE_BINS) * offsetof<Bin>()));
  }

  /** Runs a task of whole replicates. Each counts as one, whatever its size, and so holds a mean and not a sum. */
  run(pipeline: Pipeline, shard: Shard): BinnedLosses {
    const scenarios = shard.scenarios;
    const size = shard.replicate;
    pipeline.begin(shard, false);
    const block = new Block(size * max(BLOCK / size, 1), size);
    const deviations = new ReplicateSums();
    const squares = new ReplicateSums();
    const stages = i32s(2 * MOST_STAGES);
    let staged = 0;
    let stageEnd = shard.shard == 0 ? max(scenarios / size / 12, FEWEST_IN_STAGE) * size : -1;
    for (let done = 0; done < scenarios; done += block.loss.length) {
      const length = min(block.loss.length, scenarios - done);
      for (let i = 0; i < length; i++) {
        pipeline.next();
        block.loss[i] = pipeline.loss;
        block.weight[i] = pipeline.weight;
      }
      for (let i = 0; i < length; i++) {
        block.weight[i] /= size;
        block.key[i] = this.keyOf(block.loss[i]);
      }
      for (let start = 0; start < length; start += size) {
        if (done + start == stageEnd && staged < stages.length && this.used <= SPARE_BINS) {
          this.closeBins();
          stages[staged++] = this.used;
          stages[staged++] = stageEnd / size;
          stageEnd = <i32>(1.7 * (stageEnd / size)) * size;
        }
        this.record(block, start, size);
        let deviation = 0.0;
        let square = 0.0;
        for (let i = start; i < start + size; i++) {
          const excess = block.loss[i] - this.expectedLoss;
          deviation += block.weight[i] * excess;
          square += block.weight[i] * excess * excess;
        }
        deviations.add(deviation);
        squares.add(square);
      }
    }
    const keys = prefix(this.keys, this.used);
    const bins = prefix(changetype<F64s>(this.bins), this.used * BinField.all);
    this.closeBins();
    this.used = 0;
    return {
      keyCount: this.places.length,
      keys,
      bins,
      stages: prefix(stages, staged),
      scenarios,
      replicates: scenarios / size,
      deviations: deviations.toArray(),
      squares: squares.toArray(),
    };
  }

  private closeBins(): void {
    for (let i = 0; i < this.used; i++) this.places[this.keys[i]] = 0;
  }

  /** Rises with the loss: the leading bits of its size, signed, and one more for each threshold that it is above. */
  @inline
  private keyOf(loss: f64): i32 {
    const scaled = (loss - this.origin) * this.scale;
    const bits = (reinterpret<i64>(abs(scaled)) - reinterpret<i64>(1.0)) >> (52 - FRACTION_BITS);
    const distance = <i32>min(max(bits, 0), <i64>BINS_A_SIDE);
    let low = 0;
    for (let high = this.thresholds.length; low < high;) {
      const middle = (low + high) >> 1;
      if (loss > this.thresholds[middle]) low = middle + 1;
      else high = middle;
    }
    return BINS_A_SIDE + (scaled < 0 ? -distance : distance) + low;
  }

  /** Bins the replicate that begins at `start`. */
  @inline
  private record(block: Block, start: i32, length: i32): void {
    const order = block.risingOrder(start, length);
    let weightAbove = 0.0;
    let momentAbove = 0.0;
    for (let i = length - 1; i >= 0; i--) {
      const loss = block.loss[order[i]];
      const weight = block.weight[order[i]];
      const moment = weight * (loss - this.origin);
      const bin = this.binAt(block.key[order[i]], loss);
      bin.count += 1;
      bin.lowest = first(f64x2.pmin(both(bin.lowest), both(loss)));
      bin.highest = first(f64x2.pmax(both(bin.highest), both(loss)));
      bin.weight += weight;
      bin.moment += moment;
      bin.weightWeight += weight * (2 * weightAbove + weight);
      bin.weightMoment += weight * (momentAbove + moment) + moment * weightAbove;
      bin.momentMoment += moment * (2 * momentAbove + moment);
      weightAbove += weight;
      momentAbove += moment;
    }
  }

  @inline
  private binAt(key: i32, loss: f64): Bin {
    if (this.places[key] == 0) {
      const bin = this.bins.at(this.used);
      memory.fill(changetype<usize>(bin), 0, offsetof<Bin>());
      bin.lowest = bin.highest = loss;
      this.keys[this.used] = key;
      this.places[key] = ++this.used;
    }
    return this.bins.at(this.places[key] - 1);
  }
}

/** The sum of one figure over replicates, and the sum of its squares. */
class ReplicateSums {
  private sum: f64 = 0;
  private squares: f64 = 0;

  @inline
  add(value: f64): void {
    this.sum += value;
    this.squares += value * value;
  }

  toArray(): F64s {
    const sums = f64s(2);
    sums[0] = this.sum;
    sums[1] = this.squares;
    return sums;
  }
}

/** The scenarios of one or more replicates. */
class Block {
  loss: F64s;
  weight: F64s;
  key: I32s;
  private order: I32s;
  private sorter: KeySorter;

  constructor(size: i32, replicate: i32) {
    this.loss = f64s(size);
    this.weight = f64s(size);
    this.key = i32s(size);
    this.order = i32s(replicate);
    this.sorter = new KeySorter(replicate, KEY_BITS);
  }

  @inline
  risingOrder(start: i32, length: i32): I32s {
    for (let i = 0; i < length; i++) this.order[i] = start + i;
    if (length > 1) this.sorter.sort(this.order, this.key, length);
    return this.order;
  }
}
