import { F64s, f64s, I32s, i32s } from "../../bridge/arrays";
import { COMMON_EVENT_COST } from "../../costs";
import { Random } from "../../random/stream";
import { Sampler } from "../../simulation/draw/sampler";
import { sparseSampler } from "../../simulation/draw/table";
import { Events } from "../../simulation/events";
import { CommonBook } from "./book";

const SPARE_UNIFORMS = 4;

/** The sparse units of one book. */
class SparseBook {
  /** By unit: its name, or -1; and the same only where the book before has it with other chances, or not at all. */
  nameOf: I32s;
  changedName: I32s;
  /** By name. */
  unitOf: I32s;
  /** Of the changed names. */
  sampler: Sampler | null = null;
  /** Nanoseconds for a state like the one that the book was set up in, and how many events that has. */
  cost: f64 = 0;
  events: f64 = 0;

  constructor(
    public book: CommonBook,
    before: SparseBook | null,
    isSparse: StaticArray<bool>,
    reference: F64s,
  ) {
    const setup = book.setup;
    this.nameOf = i32s(isSparse.length).fill(-1);
    this.changedName = i32s(isSparse.length).fill(-1);
    this.unitOf = i32s(book.model.size);
    const changed: i32[] = [];
    let chancesCost = 0.0;
    for (let k = 0; k < setup.units.length; k++) {
      const unit = setup.units[k];
      const name = setup.nodes[k];
      if (!isSparse[unit] || !book.isDrawn(name)) continue;
      const chance = book.chances.ofAny(name);
      this.nameOf[unit] = name;
      this.unitOf[name] = unit;
      this.events += chance;
      const earlier = before ? before.nameOf[unit] : -1;
      const isChanged = earlier < 0 || !book.inherits(name, before!.book, earlier);
      if (isChanged) changed.push((this.changedName[unit] = name));
      if (isChanged) this.cost += 3 * COMMON_EVENT_COST * chance;
      chancesCost += (isChanged ? 3 : 1) * chance * book.chances.cost(name);
    }
    book.sparse = new Events(setup.units.length + 1, false);
    this.cost += min(chancesCost, book.chances.mostCost);
    if (changed.length > 0) {
      this.sampler = sparseSampler(book.model, StaticArray.fromArray(changed), book.ownNormals(reference));
      this.cost += this.sampler!.cost(0);
    }
  }
}

/**
 * Draws single obligors for all the books, at a cost that follows the events. Each has one uniform `U`, and has an event
 * in a book if `U` is below its chance `p` of one there. Only the uniforms that are below some book's `p` are ever drawn.
 *
 * The books take turns. If no earlier one has revealed `U`, it is above their largest chance `m`, so `U = m + (1 - m) V`
 * with a fresh uniform `V`. The book's own sampler says for whom `V < p`, and no other can have `U < p`. It is asked
 * only about the obligors whose chances differ from those in the book before.
 */
export class SparseUnits {
  books: SparseBook[] = [];
  /** The first `size` have been revealed. With each are its uniform, and its chance in the book at hand. */
  private units: I32s;
  private uniforms: F64s;
  private chances: F64s;
  private size: i32 = 0;
  /** By unit. */
  private isRevealed: StaticArray<bool>;
  /** For the proposed units: `m` and `V / p`. */
  private floors: F64s;
  private fresh: F64s;
  /** For `fillChances`. */
  private names: I32s;
  private places: I32s;
  private found: F64s;

  /** `isSparse` is by unit. */
  constructor(
    books: CommonBook[],
    private isSparse: StaticArray<bool>,
    reference: F64s,
  ) {
    const capacity = isSparse.length + SPARE_UNIFORMS;
    this.units = i32s(capacity);
    this.uniforms = f64s(capacity);
    this.chances = f64s(capacity);
    this.isRevealed = new StaticArray<bool>(capacity);
    this.floors = f64s(capacity);
    this.fresh = f64s(capacity);
    this.names = i32s(capacity);
    this.places = i32s(capacity);
    this.found = f64s(capacity);
    for (let b = 0; b < books.length; b++)
      this.books.push(new SparseBook(books[b], b > 0 ? this.books[b - 1] : null, isSparse, reference));
  }

  restart(): void {
    for (let b = 0; b < this.books.length; b++) {
      const sampler = this.books[b].sampler;
      if (sampler) sampler.restart();
    }
  }

  /** Unless `forced` is -1 or another sampler's, that unit has the given uniform. */
  draw(random: Random, forced: i32, uniform: f64): void {
    while (this.size > 0) this.isRevealed[this.units[--this.size]] = false;
    if (forced >= 0 && this.isSparse[forced]) {
      this.isRevealed[(this.units[0] = forced)] = true;
      this.uniforms[this.size++] = uniform;
    }
    for (let b = 0; b < this.books.length; b++) {
      if (this.books[b].sampler) this.reveal(b, random);
      this.listEvents(this.books[b]);
    }
  }

  private reveal(b: i32, random: Random): void {
    const own = this.books[b];
    const units = this.units;
    const chances = this.chances;
    const floors = this.floors;
    const first = this.size;
    const end = this.propose(own, random);
    chances.fill(0, first, end);
    floors.fill(0, first, end);
    for (let earlier = 0; earlier < b; earlier++) {
      if (!this.books[earlier].sampler) continue;
      this.fillChances(this.books[earlier], first, end);
      for (let k = first; k < end; k++) floors[k] = max(floors[k], chances[k]);
    }
    this.fillChances(own, 0, end);
    random.fillUniforms(this.fresh, end - first);
    let size = first;
    for (let k = first; k < end; k++) {
      const unit = units[k];
      const chance = chances[k];
      const uniform = floors[k] + (1 - floors[k]) * chance * this.fresh[k - first];
      units[size] = unit;
      chances[size] = chance;
      this.uniforms[size] = uniform;
      this.isRevealed[unit] = uniform < chance;
      size += i32(uniform < chance);
    }
    this.size = size;
  }

  /** Lists, after the revealed units, the others for which the book's sampler has an event. Returns the list's end. */
  private propose(own: SparseBook, random: Random): i32 {
    const sampler = own.sampler!;
    sampler.draw(random);
    const ids = sampler.events.ids;
    const nodeAt = own.book.model.events.nodeAt;
    const unitOf = own.unitOf;
    const units = this.units;
    const isRevealed = this.isRevealed;
    let end = this.size;
    for (let k = 0, size = sampler.events.size; k < size; k++) {
      const unit = unitOf[nodeAt[ids[k]]];
      units[end] = unit;
      end += i32(!isRevealed[unit]);
    }
    return end;
  }

  /** Sets `chances` for those of the listed units from `first` up to `end` whose chances change in this book. */
  private fillChances(own: SparseBook, first: i32, end: i32): void {
    const names = this.names;
    const places = this.places;
    const units = this.units;
    const changedName = own.changedName;
    let count = 0;
    for (let k = first; k < end; k++) {
      const name = changedName[units[k]];
      names[count] = name;
      places[count] = k;
      count += i32(name >= 0);
    }
    const found = this.found;
    const chances = this.chances;
    own.book.chances.fill(names, count, found);
    for (let i = 0; i < count; i++) chances[places[i]] = found[i];
  }

  private listEvents(own: SparseBook): void {
    const book = own.book;
    const ids = book.sparse.ids;
    const nameOf = own.nameOf;
    const units = this.units;
    const uniforms = this.uniforms;
    const chances = this.chances;
    const hasOutcomes = book.model.migration != null;
    let size = 0;
    for (let k = 0, end = this.size; k < end; k++) {
      const name = nameOf[units[k]];
      const hasEvent = i32(name >= 0) & i32(uniforms[k] < chances[k]);
      ids[size] = hasOutcomes && hasEvent ? book.chances.eventAt(name, uniforms[k]) : name;
      size += hasEvent;
    }
    book.sparse.size = size;
  }
}
