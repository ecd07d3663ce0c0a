import { F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { Message } from "../../bridge/message";
import { RandomLgd } from "../../conditional/lgd/random";
import { Model } from "../../conditional/model";

/** One scenario's loss by group of rows. A `Scenarios` posts to it what it has just drawn. */
export class Ledger {
  /** The groups `posted[k]`, for `k < size`, have an entry in `amounts`. */
  size: i32 = 0;
  posted: I32s;
  amounts: F64s;

  private isPosted: StaticArray<bool>;
  private group: I32s;
  /** Each name's rows, as a linked list that ends with -1. */
  private firstRow: I32s;
  private nextRow: I32s;
  /** By row: what one default loses, or 0 if its LGD is random. */
  private fixedLoss: F64s;
  private severity: RandomLgd | null = null;
  /** By facility: what `severity` has drawn since the last posting. */
  private drawn: F64s = f64s(0);

  constructor(model: Model, setup: Message) {
    const groups = setup.integer("groups");
    const rowName = setup.integers("rowName");
    const ead = setup.doubles("ead");
    const lowest = setup.doubles("lowestLgd");
    const highest = setup.doubles("highestLgd");
    this.posted = i32s(groups);
    this.amounts = f64s(groups);
    this.isPosted = new StaticArray<bool>(groups);
    this.group = setup.integers("group");
    this.firstRow = i32s(model.size).fill(-1);
    this.nextRow = i32s(rowName.length);
    this.fixedLoss = f64s(rowName.length);
    for (let row = rowName.length - 1; row >= 0; row--) {
      this.nextRow[row] = this.firstRow[rowName[row]];
      this.firstRow[rowName[row]] = row;
      if (lowest[row] == highest[row]) this.fixedLoss[row] = ead[row] * highest[row];
    }
    if (model.severity instanceof RandomLgd) {
      const severity = <RandomLgd>model.severity;
      this.severity = severity;
      this.drawn = f64s(severity.facilities.size);
    }
  }

  /** Starts or stops following the LGDs that are drawn. */
  follow(isOn: bool): void {
    const severity = this.severity;
    if (severity) severity.ledger = isOn ? this.drawn : null;
  }

  /** Whether scenarios that are not wanted must be posted too, so that their LGDs do not stay on the books. */
  get hasDraws(): bool {
    return this.severity != null;
  }

  @inline
  post(row: i32, amount: f64): void {
    if (amount == 0) return;
    const group = this.group[row];
    if (!this.isPosted[group]) {
      this.isPosted[group] = true;
      this.posted[this.size++] = group;
    }
    this.amounts[group] += amount;
  }

  /** Posts so many defaults of a name, and all the LGDs that were drawn for it. */
  postDefaults(name: i32, defaults: f64): void {
    for (let row = this.firstRow[name]; row >= 0; row = this.nextRow[row]) {
      this.post(row, defaults * this.fixedLoss[row]);
    }
    const severity = this.severity;
    if (!severity) return;
    const facilities = severity.facilities;
    for (let f = facilities.starts[name]; f < facilities.starts[name + 1]; f++) {
      this.post(facilities.all.at(f).row, this.drawn[f]);
      this.drawn[f] = 0;
    }
  }

  clear(): void {
    for (let k = 0; k < this.size; k++) {
      this.amounts[this.posted[k]] = 0;
      this.isPosted[this.posted[k]] = false;
    }
    this.size = 0;
  }
}
