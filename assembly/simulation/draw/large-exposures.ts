import { mark, release } from "../../bridge/arena";
import { f64s, I32s, i32s, prefix } from "../../bridge/arrays";
import { fallingOrder } from "../../bridge/sort";
import { Model } from "../../model/model";

/** The large exposures have at most this share of the defaults, and at least that of the variance. */
const DEFAULT_SHARE = 0.07;
const VARIANCE_SHARE = 0.6;
/** With fewer defaults a state is cheap, and with less noise beside its mean the factors are all that matters. */
const FEWEST_DEFAULTS = 100.0;
const LEAST_NOISE = 0.03;

/**
 * In a bad year most defaults are small loans, which take most of the time, while most of the noise is from the few
 * large ones. Drawing those several times in each state buys precision cheaply.
 */
export class LargeExposures {
  small: I32s;
  /** Empty if it would not pay. */
  large: I32s = i32s(0);

  /** Judged in the model's current state. */
  constructor(model: Model, names: I32s) {
    this.small = names;
    const bySize = i32s(names.length);
    const top = mark();
    const length = this.countLarge(model, names, bySize);
    release(top);
    if (length > 0) this.divide(bySize, length);
  }

  private divide(bySize: I32s, length: i32): void {
    this.large = prefix(bySize, length);
    this.small = i32s(bySize.length - length);
    for (let i = length; i < bySize.length; i++) this.small[i - length] = bySize[i];
  }

  /** If there are any, it fills `bySize` with the names from the largest down. */
  private countLarge(model: Model, names: I32s, bySize: I32s): i32 {
    const pds = f64s(names.length);
    const sizes = f64s(names.length);
    model.fillPds(names, pds);
    let defaults = 0.0;
    let mean = 0.0;
    let variance = 0.0;
    for (let i = 0; i < names.length; i++) {
      sizes[i] = model.events.size[names[i]];
      defaults += pds[i];
      mean += pds[i] * sizes[i];
      variance += pds[i] * sizes[i] * sizes[i];
    }
    if (defaults < FEWEST_DEFAULTS || Math.sqrt(variance) < LEAST_NOISE * mean) return 0;

    const order = fallingOrder(sizes);
    let length = 0;
    let largeVariance = 0.0;
    for (let room = DEFAULT_SHARE * defaults; room > 0; length++) {
      room -= pds[order[length]];
      largeVariance += pds[order[length]] * sizes[order[length]] * sizes[order[length]];
    }
    if (largeVariance < VARIANCE_SHARE * variance) return 0;
    for (let i = 0; i < names.length; i++) bySize[i] = names[order[i]];
    // A pool stays whole.
    while (length < names.length && bySize[length] == bySize[length - 1]) length++;
    return length;
  }
}
