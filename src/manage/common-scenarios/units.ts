// Which obligors of different books are the same, and so share their own noise.
import { findLabel } from "../../job/columns.js";
import { contentsOf } from "../../job/portfolio.js";
import type { Problem } from "../../methods/method.js";
import type { Book } from "../../model/book.js";
import type { CommonBookSetup } from "../../wasm/boundary.js";

/** A book among others. */
export interface KeyedBook {
  problem: Problem;
  /** By row: a number, from 0, that the same loan has in every book. */
  rowKeys: Int32Array;
}

export interface CommonUnits {
  /** By unit: how many obligors it has. */
  counts: Float64Array;
  books: Pick<CommonBookSetup, "nodes" | "units" | "identities">[];
}

/**
 * An obligor, or a group, is known again by any of its loans. No two of one book get the same unit, so each book has
 * its own law, however the loans were regrouped. A pool has a unit for each of the sizes that it has in any book.
 */
export function commonUnits(keyed: KeyedBook[]): CommonUnits {
  const books = keyed.map(({ problem }) => problem.book);
  const keys = keyed.reduce((most, { rowKeys }) => rowKeys.reduce((a, b) => Math.max(a, b + 1), most), 0);
  const obligors = new Matcher(keys);
  // A Poisson count has nothing in common with a single default.
  const [once, repeatedly] = [0, 1].map(() => new Matcher(keys, obligors.next));
  const matched = keyed.map(({ problem, rowKeys }) => {
    const { rows, names } = problem.book;
    const { leaders, counts } = noiseOf(problem.book);
    const leaderOfRow = rows.name.map((name) => leaders[name]);
    const noises = (names.mostDefaults ? repeatedly : once).match(rowKeys, leaderOfRow, leaders.length);
    const identities = obligors.match(rowKeys, rows.name, leaders.length);
    const countries = countriesOf(problem).map((country) => obligors.named(country));
    return {
      noises: Int32Array.from([...leaders.map((leader) => noises[leader]), ...countries]),
      counts: Float64Array.from([...counts, ...countries.map(() => 1)]),
      identities: Int32Array.from([...identities, ...countries]),
    };
  });

  const sizes: number[][] = [];
  for (const { noises, counts } of matched) {
    noises.forEach((noise, node) => {
      if (!(sizes[noise] ??= []).includes(counts[node])) sizes[noise].push(counts[node]);
    });
  }
  const counts: number[] = [];
  const firstUnits = sizes.map((ofNoise) => {
    ofNoise.sort((a, b) => a - b).forEach((size, place) => counts.push(size - (ofNoise[place - 1] ?? 0)));
    return counts.length - ofNoise.length;
  });
  return {
    counts: Float64Array.from(counts),
    books: books.map((_, place) => {
      const { noises, counts, identities } = matched[place];
      const nodes: number[] = [];
      const units: number[] = [];
      noises.forEach((noise, node) => {
        for (let slice = 0; sizes[noise][slice] <= counts[node]; slice++) {
          nodes.push(node);
          units.push(firstUnits[noise] + slice);
        }
      });
      return { nodes: Int32Array.from(nodes), units: Int32Array.from(units), identities };
    }),
  };
}

/** Numbers sets of loans, book after book. A set takes the number that one of its loans last had, if that is still free. */
class Matcher {
  readonly #lastOfKey: Int32Array;
  readonly #ofLabel = new Map<string, number>();

  /** Matchers with the same `next` give no number twice. */
  constructor(
    keys: number,
    readonly next = { number: 0 },
  ) {
    this.#lastOfKey = new Int32Array(keys).fill(-1);
  }

  /** By set. A set with no row has -1. */
  match(rowKeys: Int32Array, setOfRow: Int32Array, sets: number): Int32Array {
    const numbers = new Int32Array(sets).fill(-1);
    const isTaken = new Uint8Array(this.next.number);
    setOfRow.forEach((set, row) => {
      const last = this.#lastOfKey[rowKeys[row]];
      if (numbers[set] >= 0 || last < 0 || isTaken[last]) return;
      numbers[set] = last;
      isTaken[last] = 1;
    });
    setOfRow.forEach((set, row) => {
      if (numbers[set] < 0) numbers[set] = this.next.number++;
      this.#lastOfKey[rowKeys[row]] = numbers[set];
    });
    return numbers;
  }

  named(label: string): number {
    if (!this.#ofLabel.has(label)) this.#ofLabel.set(label, this.next.number++);
    return this.#ofLabel.get(label)!;
  }
}

/** By name: the name whose noise it has, which is the first of its group, and how many draws of that noise it takes. */
function noiseOf({ names, groups }: Book): { leaders: Int32Array; counts: Float64Array } {
  const leaders = Int32Array.from(names.count.keys());
  const counts = names.count.slice();
  for (let group = 0; groups && group + 1 < groups.start.length; group++) {
    const members = groups.members.subarray(groups.start[group], groups.start[group + 1]);
    for (const name of members) [leaders[name], counts[name]] = [members[0], 1];
  }
  return { leaders, counts };
}

/** The labels of the nodes that follow the names. */
function countriesOf({ job, book: { rows, contagion } }: Problem): string[] {
  if (!contagion) return [];
  const { names, pd, start, target } = contagion;
  return Array.from({ length: pd.length - names }, (_, country) => {
    const row = rows.name.indexOf(target[start[names + country]]);
    return findLabel(contentsOf(job.portfolio), "country")!.text(row);
  });
}
