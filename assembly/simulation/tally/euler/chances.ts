import { F64s, f64s } from "../../../bridge/arrays";
import { Model } from "../../../model/model";
import { OutcomeList } from "./outcome-list";

/** The probabilities of a list's outcomes in the model's current state. */
export abstract class ConditionalChances {
  /** By entry. The first `filled` are those of this state. */
  protected values: F64s = f64s(this.list.size);
  private filled: i32 = 0;

  constructor(
    protected model: Model,
    protected list: OutcomeList,
  ) {}

  forget(): void {
    this.filled = 0;
  }

  /** By entry, right for those before `end`. */
  @inline
  upTo(end: i32): F64s {
    if (end > this.filled) this.fill(this.filled, end);
    this.filled = max(this.filled, end);
    return this.values;
  }

  protected abstract fill(start: i32, end: i32): void;
}
