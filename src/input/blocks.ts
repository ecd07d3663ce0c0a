import { parseDecimal, parseShortDecimal } from "./decimal.js";
import { EMPTY, tidy, type RawColumn } from "./grid.js";
import { cellText, type Records } from "./records.js";

interface Block {
  text: string;
  bounds: Uint32Array;
  lines: Uint32Array;
  /** Its rows are `first` to `end - 1` of the file's. */
  first: number;
  end: number;
  isAscii: boolean;
}

/** The records of a text file, in the pieces in which they arrived. */
export class Blocks {
  size = 0;
  #stride = 0;
  readonly #blocks: Block[] = [];
  /** The block that was last asked for: rows are mostly read in order. */
  #current!: Block;

  add(text: string, { bounds, lines }: Records, width: number): void {
    if (lines.length === 0) return;
    const first = this.size;
    this.size += lines.length;
    this.#stride = width + 1;
    this.#current = { text, bounds, lines, first, end: this.size, isAscii: !/[^\0-\x7f]/.test(text) };
    this.#blocks.push(this.#current);
  }

  lines(): Uint32Array {
    const all = new Uint32Array(this.size);
    for (const { lines, first } of this.#blocks) all.set(lines, first);
    return all;
  }

  column(index: number): RawColumn {
    return { text: (row) => this.#text(row, index), bare: (mark) => this.#bare(index, mark) };
  }

  rowsWith(pattern: RegExp): number[] {
    const rows: number[] = [];
    for (const { text, bounds, first, lines } of this.#blocks) {
      for (const { index } of text.matchAll(pattern)) {
        const row = first + lastWhere(lines.length, (place) => bounds[place * this.#stride] <= index);
        if (row !== rows.at(-1)) rows.push(row);
      }
    }
    return rows;
  }

  #text(row: number, index: number): string {
    if (row < this.#current.first || row >= this.#current.end) this.#seek(row);
    const { text, bounds, first, isAscii } = this.#current;
    const at = (row - first) * this.#stride + index;
    const cell = cellText(text, bounds[at], bounds[at + 1] - 1);
    return isAscii || !/[^\0-\x7f]/.test(cell) ? cell : tidy(cell);
  }

  #seek(row: number): void {
    const blocks = this.#blocks;
    this.#current = blocks[lastWhere(blocks.length, (place) => blocks[place].first <= row)];
  }

  #bare(index: number, mark: "." | ","): Float64Array | undefined {
    const values = new Float64Array(this.size);
    const [stride, code] = [this.#stride, mark.charCodeAt(0)];
    for (const { text, bounds, first, end } of this.#blocks) {
      for (let row = first, at = index; row < end; row++, at += stride) {
        let value = parseShortDecimal(text, bounds[at], bounds[at + 1] - 1, code);
        if (!(value >= 0)) value = parseBare(cellText(text, bounds[at], bounds[at + 1] - 1), mark);
        if (value !== value) return undefined;
        values[row] = value;
      }
    }
    return values;
  }
}

function parseBare(cell: string, mark: "." | ","): number {
  if (cell === "") return EMPTY;
  if (mark === ".") return parseDecimal(cell);
  return cell.includes(".") ? NaN : parseDecimal(cell.replace(",", "."));
}

/** The last place that `holds`, of which the first ones do; 0 if none does. */
function lastWhere(length: number, holds: (place: number) => boolean): number {
  let [low, high] = [0, length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}
