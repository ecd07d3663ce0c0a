// A unit that is drawn by itself, and what it is in each book.
import { F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { Events } from "../../simulation/events";
import { CommonBook } from "./book";

/** A unit's obligors as one node of one book. */
export class UnitMember {
  /** Of any event, in the current state. */
  chance: f64 = 0;
  /** The member in the book before that has the same chances. */
  source: UnitMember | null = null;
  /** While a pool is drawn: where its cumulative chances are among the thresholds. */
  firstThreshold: i32 = 0;

  constructor(
    public book: CommonBook,
    public node: i32,
    public events: Events,
  ) {}
}

export class DirectUnit {
  /** In the order of the books. */
  members: UnitMember[] = [];
  /** Whether it is a group in some book. With several outcomes, it then needs a uniform for each period. */
  isGroup: bool = false;
  /** Whether its obligors default again and again. Their noise is then a Poisson process, and a chance an intensity. */
  repeats: bool = false;
  /** No uniform above this gives any book an event. */
  ceiling: f64 = 0;

  constructor(public count: f64) {}

  @inline
  get isPool(): bool {
    return this.count > 1 || this.repeats;
  }

  add(member: UnitMember): void {
    const model = member.book.model;
    this.members.push(member);
    if (model.isInGroup(member.node)) this.isGroup = true;
    if (model.link.repeats) this.repeats = true;
  }
}

/** The names of one book whose chances are not those of the book before, to be worked out together. */
export class ChangedMembers {
  private names: I32s = i32s(this.members.length);
  private chances: F64s = f64s(this.members.length);

  constructor(private members: UnitMember[]) {
    for (let m = 0; m < members.length; m++) this.names[m] = members[m].node;
  }

  update(): void {
    const members = this.members;
    members[0].book.chances.fill(this.names, members.length, this.chances);
    for (let m = 0; m < members.length; m++) members[m].chance = this.chances[m];
  }
}
