import { CreditTailError } from "../job/errors.js";

const QUOTE = 34;
const SPACE = 32;
const LINE_FEED = 10;
const RETURN = 13;

/** Walks through CSV (RFC 4180, with any line end) one record at a time. It finds cells and copies nothing. */
export class Records {
  /** The line on which the current record starts. */
  line = 0;
  /** The line on which it ends. */
  lastLine = 0;
  /** How many cells it has. */
  width = 0;
  /** Cell `k` runs from `bounds[k]` to just before `bounds[k + 1] - 1`, with its quotes and spaces. */
  readonly bounds: number[] = [];
  readonly #text: string;
  readonly #delimiter: number;
  #at = 0;

  constructor(text: string, delimiter: string) {
    this.#text = text;
    this.#delimiter = delimiter.charCodeAt(0);
  }

  /** Moves to the next record that has something in a cell; false at the end of the text. */
  next(): boolean {
    while (this.#at < this.#text.length) {
      this.#scan();
      if (!this.#isBlank()) return true;
    }
    return false;
  }

  cell(index: number): string {
    return cellText(this.rawCell(index));
  }

  rawCell(index: number): string {
    return this.#text.slice(this.bounds[index], this.bounds[index + 1] - 1);
  }

  #scan(): void {
    const text = this.#text;
    const length = text.length;
    const delimiter = this.#delimiter;
    const bounds = this.bounds;
    let at = this.#at;
    let width = 0;
    this.line = ++this.lastLine;
    bounds[0] = at;
    for (; at < length; at++) {
      const code = text.charCodeAt(at);
      if (code === delimiter) bounds[++width] = at + 1;
      else if (code > QUOTE) continue;
      else if (code === LINE_FEED || code === RETURN) break;
      else if (code === QUOTE && this.#opensCell(bounds[width], at)) at = this.#skipQuoted(at) - 1;
    }
    bounds[++width] = at + 1;
    this.width = width;
    this.#at = at + (text.startsWith("\r\n", at) ? 2 : 1);
  }

  /** A quote further into a cell, as in `12" pipes`, is only a character. */
  #opensCell(start: number, quote: number): boolean {
    let at = quote;
    while (at > start && this.#text[at - 1].trim() === "") at--;
    return at === start;
  }

  /** From an opening quote to the end of its cell. */
  #skipQuoted(opening: number): number {
    const text = this.#text;
    const line = this.lastLine;
    let at = opening + 1;
    for (; ; at++) {
      if (at >= text.length) throw badQuote(line, "is never closed");
      const code = text.charCodeAt(at);
      if (code === QUOTE && text.charCodeAt(++at) !== QUOTE) break;
      if (code === LINE_FEED || (code === RETURN && text.charCodeAt(at + 1) !== LINE_FEED)) this.lastLine++;
    }
    while (text.charCodeAt(at) === SPACE) at++;
    const next = at < text.length ? text.charCodeAt(at) : LINE_FEED;
    if (next === this.#delimiter || next === LINE_FEED || next === RETURN) return at;
    throw badQuote(line, "closes in the middle of a cell");
  }

  #isBlank(): boolean {
    for (let index = 0; index < this.width; index++) if (this.cell(index) !== "") return false;
    return true;
  }
}

/** A cell's text, without its quotes and outer spaces. */
export function cellText(raw: string): string {
  const cell = raw.trim();
  return cell.startsWith('"') ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell;
}

function badQuote(line: number, problem: string): CreditTailError {
  const message = `A quote that opens in line ${line} ${problem}. Put the whole cell in quotes, and double each quote inside it.`;
  return new CreditTailError("malformed-csv", message);
}
