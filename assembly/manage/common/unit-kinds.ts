import { F64s, f64s } from "../../bridge/arrays";
import { fallingOrder } from "../../bridge/sort";
import { CommonBook } from "./book";

/** So many of the units that add most variance have their LGDs drawn alike in all books. A stream takes too long to seed for every default to have one. */
const WITH_OWN_LGDS = 512;

/** Which sampler takes each unit that matters. All arrays are by unit. */
export class UnitKinds {
  isSparse: StaticArray<bool>;
  isSmall: StaticArray<bool>;
  isLarge: StaticArray<bool>;
  /** In any of the books. */
  isInGroup: StaticArray<bool>;
  private hasOwnLgds: StaticArray<bool>;

  /** The large units are the `resampled` that add most variance in the books' current state. If there are any, so is every country, and every unit of the size `twistFrom` or more. */
  constructor(books: CommonBook[], counts: F64s, twistFrom: f64, resampled: i32) {
    const units = counts.length;
    const sizes = f64s(units).fill(-1);
    const variances = f64s(units).fill(-1);
    const isDirect = new StaticArray<bool>(units);
    const isInGroup = new StaticArray<bool>(units);
    const isLarge = new StaticArray<bool>(units);
    for (let b = 0; b < books.length; b++) {
      const book = books[b];
      const inBook = f64s(units);
      for (let k = 0; k < book.setup.units.length; k++) {
        const unit = book.setup.units[k];
        const node = book.setup.nodes[k];
        if (!book.isDrawn(node)) continue;
        inBook[unit] += book.multiplicity(node) * book.model.events.size[node];
        sizes[unit] = max(sizes[unit], inBook[unit]);
        const chance = book.chances.ofDefault(node);
        variances[unit] = max(variances[unit], counts[unit] * chance * inBook[unit] * inBook[unit]);
        if (book.model.isInGroup(node)) isInGroup[unit] = true;
        if (!book.isSparse[node]) isDirect[unit] = true;
        if (resampled > 0 && (node >= book.model.size || sizes[unit] >= twistFrom)) isLarge[unit] = true;
      }
    }
    this.isLarge = isLarge;
    this.isInGroup = isInGroup;
    this.isSparse = new StaticArray<bool>(units);
    this.isSmall = new StaticArray<bool>(units);
    this.hasOwnLgds = new StaticArray<bool>(units);
    const order = fallingOrder(variances);
    for (let rank = 0; rank < units && variances[order[rank]] >= 0; rank++) {
      const unit = order[rank];
      if (rank < resampled) isLarge[unit] = true;
      this.isSmall[unit] = !isLarge[unit] && isDirect[unit];
      this.isSparse[unit] = !isLarge[unit] && !isDirect[unit];
      this.hasOwnLgds[unit] = rank < WITH_OWN_LGDS;
    }
  }

  /** By node: whether its LGDs have a stream of their own. Only a name that defaults once at most can. */
  ownStreams(book: CommonBook): StaticArray<bool> {
    const model = book.model;
    const hasOwn = new StaticArray<bool>(model.events.nodes);
    for (let k = 0; model.randomLgd && !model.link.repeats && k < book.setup.units.length; k++) {
      const name = book.setup.nodes[k];
      const isSingle = name < model.size && model.count[name] == 1 && !model.severity.isConstant(name);
      hasOwn[name] = isSingle && this.hasOwnLgds[book.setup.units[k]];
    }
    return hasOwn;
  }
}
