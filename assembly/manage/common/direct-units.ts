import { F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { COMMON_EVENT_COST, DIRECT_OUTCOME_COST, VARIATE_COST } from "../../costs";
import { binomial } from "../../random/binomial";
import { poisson } from "../../random/poisson";
import { Random } from "../../random/stream";
import { Events } from "../../simulation/events";
import { CommonBook } from "./book";
import { UnitTwists } from "./twists";
import { ChangedMembers, DirectUnit, UnitMember } from "./unit";

const SPARE_UNIFORMS = 4;

/** Draws units one by one, for all the books: pools, groups, countries, and the obligors that are twisted. */
export class DirectUnits {
  units: DirectUnit[] = [];
  /** By unit of all the books: its place in `units`, or -1. */
  private places: I32s;
  private batches: Events[] = [];
  private changed: ChangedMembers[] = [];
  /** By unit. A pool's ceiling is 1 here, since it is always drawn. */
  private uniforms: F64s = f64s(0);
  private ceilings: F64s = f64s(0);
  private noRises: F64s = f64s(0);
  private candidates: I32s = i32s(0);
  /** By period, for a group. */
  private path: F64s = f64s(1);
  /** For a pool: some chances, their falling order, and how many obligors have a uniform below each. */
  private thresholds: F64s = f64s(0);
  private order: I32s = i32s(0);
  private below: F64s = f64s(0);

  /** It takes the `chosen` units, and fills each book's `large` events if `areLarge`, and else its `small` ones. */
  constructor(books: CommonBook[], counts: F64s, chosen: StaticArray<bool>, areLarge: bool, twists: i32) {
    const places = i32s(chosen.length).fill(-1);
    this.places = places;
    for (let unit = 0; unit < chosen.length; unit++)
      if (chosen[unit]) places[unit] = this.units.push(new DirectUnit(counts[unit])) - 1;
    const latest = new Map<i64, UnitMember>();
    let thresholds = twists;
    for (let b = 0; b < books.length; b++) {
      const book = books[b];
      const setup = book.setup;
      let capacity = 1;
      let widest = 0;
      for (let k = 0; k < setup.units.length; k++) {
        if (!chosen[setup.units[k]]) continue;
        capacity += book.model.events.width(setup.nodes[k]);
        widest = max(widest, book.model.events.width(setup.nodes[k]));
      }
      const events = new Events(capacity, true);
      if (areLarge) book.large = events;
      else book.small = events;
      this.batches.push(events);
      thresholds += widest;
      const changed: UnitMember[] = [];
      if (book.model.periods.count > this.path.length) this.path = f64s(book.model.periods.count);
      for (let k = 0; k < setup.units.length; k++) {
        if (!chosen[setup.units[k]] || !book.isDrawn(setup.nodes[k])) continue;
        const member = new UnitMember(book, setup.nodes[k], events);
        const key = ((<i64>setup.units[k]) << 32) | setup.identities[member.node];
        const last: UnitMember | null = latest.has(key) ? latest.get(key) : null;
        if (last && last.book == books[b - 1] && book.inherits(member.node, last.book, last.node))
          member.source = last;
        else if (member.node < book.model.size) changed.push(member);
        latest.set(key, member);
        this.units[places[setup.units[k]]].add(member);
      }
      if (changed.length > 0) this.changed.push(new ChangedMembers(changed));
    }
    this.uniforms = f64s(this.units.length + SPARE_UNIFORMS);
    this.ceilings = f64s(this.units.length);
    this.noRises = f64s(this.units.length);
    this.candidates = i32s(this.units.length + 1);
    this.thresholds = f64s(thresholds);
    this.order = i32s(thresholds);
    this.below = f64s(thresholds);
  }

  /** Follows the books into their current state. */
  update(): void {
    for (let b = 0; b < this.changed.length; b++) this.changed[b].update();
    for (let i = 0; i < this.units.length; i++) {
      const unit = this.units[i];
      let ceiling = 0.0;
      for (let m = 0; m < unit.members.length; m++) {
        const member = unit.members[m];
        const source = member.source;
        if (source) member.chance = source.chance;
        else if (followsPath(unit, member)) member.chance = 1;
        else if (member.node >= member.book.model.size)
          member.chance = member.book.chances.ofAny(member.node);
        ceiling = max(ceiling, member.chance);
      }
      unit.ceiling = ceiling;
      this.ceilings[i] = unit.isPool ? 1 : ceiling;
    }
  }

  /** Nanoseconds for `update`. */
  updateCost(): f64 {
    let cost = 0.0;
    for (let i = 0; i < this.units.length; i++) {
      const members = this.units[i].members;
      for (let m = 0; m < members.length; m++)
        cost += members[m].source ? DIRECT_OUTCOME_COST : 4 * members[m].book.chances.cost(members[m].node);
    }
    return cost;
  }

  /** Nanoseconds for `draw` in the current state, if an event's LGDs take `lgdCost`. */
  drawCost(lgdCost: f64): f64 {
    this.update();
    let cost = 0.0;
    for (let i = 0; i < this.units.length; i++) {
      const unit = this.units[i];
      const each = lgdCost + (unit.isPool || unit.isGroup ? VARIATE_COST : COMMON_EVENT_COST);
      cost += COMMON_EVENT_COST + min(unit.count * unit.ceiling, 1) * unit.members.length * each;
    }
    return cost;
  }

  /** With `twists`, from the one that they have picked; they are told which obligors defaulted. `forced` is as in `SparseUnits`. */
  draw(random: Random, twists: UnitTwists | null, forced: i32, forcedUniform: f64): void {
    for (let b = 0; b < this.batches.length; b++) this.batches[b].clear();
    const units = this.units;
    random.fillUniforms(this.uniforms, units.length);
    if (forced >= 0 && this.places[forced] >= 0) this.uniforms[this.places[forced]] = forcedUniform;
    for (let k = 0, count = this.findCandidates(twists); k < count; k++) {
      const i = this.candidates[k];
      const unit = units[i];
      if (unit.isPool) {
        this.drawPool(i, random, twists);
        continue;
      }
      const uniform = twists ? twists.untwisted(i, this.uniforms[i]) : this.uniforms[i];
      if (uniform >= unit.ceiling) continue;
      this.addEvents(unit, uniform, random);
      for (let t = 0; twists && t < twists.used; t++)
        twists.addDefaults(t, i, f64(uniform < twists.pd(t, i)));
    }
  }

  /** Lists the units that may have an event. Returns how many there are. */
  private findCandidates(twists: UnitTwists | null): i32 {
    const uniforms = this.uniforms;
    const ceilings = this.ceilings;
    const candidates = this.candidates;
    const rises = twists ? twists.rises : this.noRises;
    let count = 0;
    for (let i = 0, size = ceilings.length; i < size; i++) {
      candidates[count] = i;
      count += i32(uniforms[i] < ceilings[i] + rises[i]);
    }
    return count;
  }

  private addEvents(unit: DirectUnit, uniform: f64, random: Random): void {
    if (unit.isGroup) this.fillPath(uniform, random);
    for (let m = 0; m < unit.members.length; m++) {
      const member = unit.members[m];
      const book = member.book;
      const node = member.node;
      if (uniform >= member.chance) continue;
      if (!unit.isGroup) {
        member.events.add(book.chances.eventAt(node, uniform), 1);
        continue;
      }
      const table = book.model.events;
      const isPath = followsPath(unit, member);
      const outcome = isPath ? book.model.migration!.outcomeAt(node, this.path, 0, random) : 0;
      if (outcome == table.width(node)) continue;
      if (book.model.isInGroup(node)) book.model.sharedNoise[node] = isPath ? this.path[0] : uniform;
      member.events.add(table.first[node] + outcome, book.multiplicity(node));
    }
  }

  /** Independent uniforms, the least of which is at the quantile `uniform` of its law. So a low one means a bad period. */
  private fillPath(uniform: f64, random: Random): void {
    const path = this.path;
    path[0] = uniform;
    if (path.length == 1) return;
    const least = -Math.expm1(Math.log1p(-uniform) / path.length);
    for (let t = 0; t < path.length; t++) path[t] = least + (1 - least) * random.uniform();
    path[<i32>(random.uniform() * path.length)] = least;
  }

  /** Those whose uniform is below one threshold are a binomial part of those below the next higher. */
  private drawPool(i: i32, random: Random, twists: UnitTwists | null): void {
    const unit = this.units[i];
    let chance = twists ? twists.twisted(i, unit.ceiling, unit.repeats) : unit.ceiling;
    let left = unit.repeats ? poisson(random, unit.count * chance) : binomial(random, unit.count, chance);
    if (left == 0) return;
    const size = this.listThresholds(i, twists);
    for (let k = 0; k < size; k++) {
      const threshold = this.thresholds[this.order[k]];
      const lower = twists ? twists.twisted(i, threshold, unit.repeats) : threshold;
      if (lower < chance) left = binomial(random, left, lower / chance);
      chance = min(chance, lower);
      this.below[this.order[k]] = left;
    }
    for (let t = 0; twists && t < twists.used; t++) twists.addDefaults(t, i, this.below[t]);
    for (let m = 0; m < unit.members.length; m++) {
      const member = unit.members[m];
      const table = member.book.model.events;
      for (let k = 0, at = member.firstThreshold; k < table.width(member.node); k++, at++)
        member.events.add(table.first[member.node] + k, this.below[at] - (k > 0 ? this.below[at - 1] : 0));
    }
  }

  /** The PD behind each twist, and then the members' cumulative chances. Returns how many there are. */
  private listThresholds(i: i32, twists: UnitTwists | null): i32 {
    const members = this.units[i].members;
    let size = 0;
    for (; twists && size < twists.used; size++) this.insert(size, twists.pd(size, i));
    for (let m = 0; m < members.length; m++) {
      const member = members[m];
      const source = member.source;
      member.firstThreshold = source ? source.firstThreshold : size;
      const width = source ? 0 : member.book.model.events.width(member.node);
      for (let k = 1; k <= width; k++)
        this.insert(size++, k == width ? member.chance : member.book.chances.upTo(member.node, k));
    }
    return size;
  }

  private insert(place: i32, threshold: f64): void {
    let k = place;
    this.thresholds[place] = threshold;
    for (; k > 0 && this.thresholds[this.order[k - 1]] < threshold; k--) this.order[k] = this.order[k - 1];
    this.order[k] = place;
  }
}

// @inline
function followsPath(unit: DirectUnit, member: UnitMember): bool {
  return unit.isGroup && member.book.model.migration != null;
}
