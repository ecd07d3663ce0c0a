import { F64s, f64s, I32s, i32s, loadPair } from "../../bridge/arrays";
import { Ladders } from "../../conditional/ladders/ladders";
import { Model } from "../../conditional/model";
import { binomial } from "../../random/binomial";
import { Random } from "../../random/stream";
import { Moves, Recoveries } from "./moves";

/**
 * Draws who moves among many obligors, at a cost that follows the grades and the moves. It is exact: a binomial number of
 * each grade move, a partial shuffle says which, and what the pick leaves of its uniform says where to.
 */
export class Movers {
  moves: Moves;
  private ladders: Ladders;
  /** Each obligor's first place, shuffled within its grade. Grade `g` has those from `starts[g]` up to the next. */
  private members: I32s;
  private starts: i32[] = [];
  private bounds: F64s;

  /** `names` has an entry for each obligor, in order of `gradeOf`. */
  constructor(
    model: Model,
    private names: I32s,
    gradeOf: I32s,
    recoveries: Recoveries | null,
  ) {
    this.moves = new Moves(model, recoveries, names.length);
    this.ladders = model.ladders!;
    this.members = i32s(names.length);
    this.bounds = f64s(model.ladders!.schedules.chances.length);
    for (let i = 0; i < names.length; i++)
      if (i == 0 || gradeOf[names[i]] != gradeOf[names[i - 1]]) this.starts.push(i);
    this.starts.push(names.length);
  }

  get grades(): i32 {
    return this.starts.length - 1;
  }

  /** Undoes the shuffles, so that a task does not depend on those before it. */
  restart(): void {
    for (let i = 0; i < this.names.length; i++) this.members[i] = this.ladders.firstPlace[this.names[i]];
  }

  /** Nanoseconds for a draw in the current state. */
  cost(lgdCost: f64): f64 {
    let cost = 0.0;
    for (let g = 0; g < this.grades; g++) {
      const name = this.names[this.starts[g]];
      const chances = this.ladders.chances(name);
      const each = 6 * (1 - chances[this.ladders.width(name)]) + lgdCost * chances[0];
      cost += 30 + this.ladders.cost(name) + each * (this.starts[g + 1] - this.starts[g]);
    }
    return cost;
  }

  /** Returns the loss. */
  draw(random: Random): f64 {
    const bounds = this.bounds;
    const members = this.members;
    const places = this.moves.places;
    let size = 0;
    for (let g = 0; g < this.grades; g++) {
      const start = this.starts[g];
      const end = this.starts[g + 1];
      const chances = this.ladders.chances(this.names[start]);
      const last = this.ladders.width(this.names[start]) - 1;
      let moving = 0.0;
      for (let k = 0; k <= last; k++) bounds[k] = moving += chances[k];
      bounds[last] = Infinity;
      for (let at = start, stop = start + <i32>binomial(random, end - start, moving); at < stop; at++) {
        const position = random.uniform() * (end - at);
        const whole = floor(position);
        const pick = at + <i32>whole;
        const member = members[pick];
        members[pick] = members[at];
        members[at] = member;
        const height = f64x2.splat((position - whole) * moving);
        let passed = i64x2.splat(0);
        for (let k = 0; k < last; k += 2) passed = i64x2.sub(passed, f64x2.ge(height, loadPair(bounds, k)));
        places[size++] = member + i32x4.extract_lane(passed, 0) + i32x4.extract_lane(passed, 2);
      }
    }
    return this.moves.settle(size, random);
  }
}
