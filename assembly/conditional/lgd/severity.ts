import { F64s, f64s, I32s } from "../../bridge/arrays";
import { Message } from "../../bridge/message";
import { Random } from "../../random/stream";

/** What one obligor of a name loses when it defaults, in the model's current state. */
export abstract class Severity {
  /** By name: the mean over all states. */
  typical: F64s;
  /** How many points `fillOutcomes` gives each name. */
  width: i32 = 1;
  isSameInAllStates: bool = true;

  constructor(model: Message) {
    const name = model.integers("rowName");
    const ead = model.doubles("ead");
    const lgd = model.doubles("lgd");
    const typical = f64s(model.doubles("pd").length);
    for (let row = 0; row < name.length; row++) typical[name[row]] += ead[row] * lgd[row];
    this.typical = typical;
  }

  abstract mean(name: i32): f64;

  abstract isConstant(name: i32): bool;

  abstract areAlike(a: i32, b: i32): bool;

  /** The law of each name's loss on default as `width` points: point `k` of `names[c]` is at `k * stride + c`. */
  abstract fillOutcomes(names: I32s, stride: i32, losses: F64s, probabilities: F64s): void;

  /** The loss when `defaults` obligors of one name default. */
  abstract draw(name: i32, defaults: f64, random: Random): f64;

  /** The loss when one obligor defaults for each of the first `count` entries of `names`. */
  abstract drawAll(names: I32s, count: i32, random: Random): f64;
}
