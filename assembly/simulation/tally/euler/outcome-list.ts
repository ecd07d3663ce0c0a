import { mark, release } from "../../../bridge/arena";
import { F64s, f64s, I32s, i32s, Records } from "../../../bridge/arrays";
import { fallingOrder } from "../../../bridge/sort";
import { Model } from "../../../model/model";
import { MeasureSums } from "./measures";

/** The most by which one obligor of a name can move the book's loss. */
function swingOf(model: Model, name: i32): f64 {
  const table = model.events;
  const severity = model.severity;
  if (table.isDefaultMode) return severity.largest[name] - min(severity.least[name], 0);
  let least = 0.0;
  let most = 0.0;
  for (let event = table.first[name]; event < table.first[name + 1]; event++) {
    least = min(least, table.loss[event]);
    most = max(most, table.loss[event]);
  }
  return most - least + severity.largest[name] - severity.least[name];
}

/**
 * An entry for each outcome of some names. The names that can move the book's loss furthest come first, so that a
 * scenario far from the VaR visits only the few that could carry it there.
 */
export class OutcomeList {
  size: i32;
  /** By entry. */
  eventAt: I32s;
  swings: F64s;
  sums: Records<MeasureSums>;
  /** By event of the model: its entry, or -1. */
  entryOf: I32s;
  /** By facility of the model: the sums for the part of its loss that is random. Lists share it. */
  byFacility: Records<MeasureSums>;

  constructor(model: Model, names: i32[], byFacility: Records<MeasureSums>) {
    const table = model.events;
    let size = 0;
    for (let i = 0; i < names.length; i++) size += table.width(names[i]);
    this.size = size;
    this.byFacility = byFacility;
    this.eventAt = i32s(size);
    this.sums = Records.zeroed<MeasureSums>(size);
    this.entryOf = i32s(table.loss.length).fill(-1);
    this.swings = f64s(size);
    const top = mark();
    const swings = f64s(names.length);
    for (let i = 0; i < names.length; i++) swings[i] = swingOf(model, names[i]);
    const order = fallingOrder(swings);
    for (let i = 0, entry = 0; i < names.length; i++) {
      const name = names[order[i]];
      for (let event = table.first[name]; event < table.first[name + 1]; event++, entry++) {
        this.eventAt[entry] = event;
        this.entryOf[event] = entry;
        this.swings[entry] = swings[order[i]];
      }
    }
    release(top);
  }

  /** How many entries belong to the names that can move the loss by `gap`. */
  spanning(gap: f64): i32 {
    const least = gap * (1 - 1e-5); // swings are sorted to six digits
    let low = 0;
    for (let high = this.size; low < high;) {
      const middle = (low + high) >> 1;
      if (this.swings[middle] >= least) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  clear(): void {
    this.sums.clear(this.size);
  }
}
