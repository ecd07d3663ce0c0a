import { F64s, f64s, I32s, i32s, Records } from "../../../bridge/arrays";
import { Grades } from "../../../model/classes";
import { MeanLgds } from "../../../model/lgd/mean-lgds";
import { Model } from "../../../model/model";
import { Valuation } from "../../value/valuation";
import { Bulk } from "./bulk";
import { ConditionalChances } from "./chances";
import { StateSums } from "./measures";
import { OutcomeList } from "./outcome-list";

/** With several outcomes. The names of a grade share their probabilities, so those are worked out by grade. */
export class GradeChances extends ConditionalChances {
  /** By grade: one of its names, where its slots start, and the state in which they were filled. */
  examples: I32s;
  private starts: I32s;
  private stamps: F64s;
  private stamp: f64 = 1;
  /** By entry. */
  private gradeAt: I32s;
  slotAt: I32s;
  /** By slot, an outcome of a grade. */
  chances: F64s;

  constructor(model: Model, list: OutcomeList) {
    super(model, list);
    const table = model.events;
    const grades = new Grades(model);
    const examples = grades.examples;
    const starts = i32s(examples.length + 1);
    for (let g = 0; g < examples.length; g++) starts[g + 1] = starts[g] + table.width(examples[g]);
    this.examples = examples;
    this.starts = starts;
    this.stamps = f64s(examples.length);
    this.gradeAt = i32s(list.size);
    this.slotAt = i32s(list.size);
    this.chances = f64s(starts[examples.length]);
    for (let entry = 0; entry < list.size; entry++) {
      const name = table.nodeAt[list.eventAt[entry]];
      this.gradeAt[entry] = grades.numberOf[name];
      this.slotAt[entry] = starts[grades.numberOf[name]] + list.eventAt[entry] - table.first[name];
    }
  }

  forget(): void {
    super.forget();
    this.stamp++;
  }

  fillGrade(g: i32): void {
    if (this.stamps[g] == this.stamp) return;
    this.stamps[g] = this.stamp;
    const chances = this.model.events.chances(this.examples[g]);
    for (let start = this.starts[g], slot = start; slot < this.starts[g + 1]; slot++)
      this.chances[slot] = chances[slot - start];
  }

  protected fill(start: i32, end: i32): void {
    for (let entry = start; entry < end; entry++) {
      this.fillGrade(this.gradeAt[entry]);
      this.values[entry] = this.chances[this.slotAt[entry]];
    }
  }
}

/** Sums by grade, so that a name is visited once in a task. No state may move a mean LGD. */
export class GradeBulk extends Bulk {
  /** By slot. */
  private sums: Records<StateSums> = Records.zeroed<StateSums>(this.grades.chances.length);

  constructor(
    valuation: Valuation,
    list: OutcomeList,
    from: i32,
    means: MeanLgds | null,
    private grades: GradeChances,
  ) {
    super(valuation, list, from, means);
    for (let g = 0; g < grades.examples.length; g++)
      this.stateCost += valuation.model.migration!.cost(grades.examples[g]);
  }

  add(weights: StateSums): void {
    const grades = this.grades;
    for (let g = 0; g < grades.examples.length; g++) grades.fillGrade(g);
    for (let slot = 0; slot < grades.chances.length; slot++)
      this.sums.at(slot).addAll(weights, grades.chances[slot]);
  }

  flush(): void {
    for (let entry = this.from; entry < this.list.size; entry++)
      this.addSums(entry, this.sums.at(this.grades.slotAt[entry]));
    this.sums.clear(this.grades.chances.length);
  }
}
