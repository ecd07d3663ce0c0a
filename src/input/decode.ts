import { CreditTailError } from "../job/errors.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import { joined, startsWith, unreadable } from "./bytes.js";
import { checkLimit } from "./limits.js";
import type { Source } from "./source.js";

const MARKS: [start: number[], encoding: string][] = [
  [[0xef, 0xbb, 0xbf], "utf-8"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];

/** Files that are often given in place of CSV, by their first bytes. */
const SIGNATURES: [start: number[], kind: string][] = [
  [[0x25, 0x50, 0x44, 0x46], "a PDF document"],
  [[0xff, 0xfe, 0, 0], "UTF-32 text"],
];

const SAVE = 'Save it as "CSV UTF-8" or xlsx.';
const NAME_IT =
  'Name its encoding with --encoding, such as windows-1251 or shift_jis, or save it as "CSV UTF-8".';

/** Unassigned bytes, whole words of other scripts, and what UTF-8's accents and dashes look like in Windows-1252. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|[^\0-\x7f\xa0]{4}|[ÂÃ][\xa0-\xbf€-™Œ-ž]|â€|â‚¬/;

/** The encoding that a file's first bytes show: by a byte-order mark, or by the zeros of UTF-16. */
export function markedEncoding(head: Uint8Array): string | undefined {
  const marked = MARKS.find(([start]) => startsWith(head, start));
  if (marked) return marked[1];
  if (head[0] && head[1] === 0 && head[3] === 0) return "utf-16le";
  return head[0] === 0 && head[1] && head[2] === 0 ? "utf-16be" : undefined;
}

/** The first characters of a file, for telling its format. */
export const openingText = (head: Uint8Array) =>
  new TextDecoder(markedEncoding(head)).decode(head.subarray(0, 256)).trimStart();

/** A file's text in pieces, without a byte-order mark, and with LF or CRLF at the ends of lines. */
export async function* decode(
  source: Source,
  named: string | undefined,
  warnings: Warning[],
): AsyncGenerator<string> {
  for (const [start, kind] of SIGNATURES) {
    if (startsWith(source.head, start)) throw unreadable(`The file is ${kind}. ${SAVE}`);
  }
  // Reporting tools often give such a file the ending .xls.
  if (/^<(\?xml|!doctype|html|table)\b/i.test(openingText(source.head)))
    throw unreadable(`The file is XML or a web page. Open it in a spreadsheet. ${SAVE}`);
  const decoder = new Decoder(source.isText ? "utf-8" : (markedEncoding(source.head) ?? named), warnings);
  let held = "";
  let isFirst = true;
  for await (const piece of source.pieces) {
    let text = held + decoder.decode(piece, false);
    if (isFirst) text = text.replace(/^\uFEFF+/, "");
    isFirst = false;
    held = text.endsWith("\r") ? "\r" : "";
    yield withLineFeeds(held ? text.slice(0, -1) : text);
  }
  yield withLineFeeds(held + decoder.decode(new Uint8Array(), true));
}

function withLineFeeds(text: string): string {
  if (text.includes("\0"))
    throw unreadable(`The file has NUL characters, so it is damaged or is not text. ${SAVE}`);
  return text.includes("\r") ? text.replace(/\r(?!\n)/g, "\n") : text;
}

/** Thrown through `decode`: its reader knows the line on which the piece begins. */
export class Undecodable extends Error {
  constructor(
    private readonly before: string,
    private readonly problem: string,
  ) {
    super(problem);
  }

  fromLine(first: number): CreditTailError {
    const line = first + this.before.split(/\r\n?|\n/).length - 1;
    const message = `In line ${line}, the file ${this.problem}. ${NAME_IT}`;
    return new CreditTailError("unreadable-file", message, [{ line, message }]);
  }
}

class Decoder {
  #decoder: TextDecoder;
  #held: Uint8Array = new Uint8Array();
  /** While no encoding is known and all has been ASCII. */
  #isOpen: boolean;
  #isGuess = false;
  readonly #warnings: Warning[];

  constructor(encoding: string | undefined, warnings: Warning[]) {
    this.#isOpen = encoding === undefined;
    this.#warnings = warnings;
    const label = (encoding ?? "utf-8")
      .replace(/^cp-?932$/i, "shift_jis")
      .replace(/^cp-?949$/i, "euc-kr")
      .replace(/^cp-?936$/i, "gbk");
    try {
      this.#decoder = new TextDecoder(label, { fatal: true });
    } catch {
      throw new CreditTailError(
        "invalid-option",
        `The encoding ${show(encoding)} is not known. Write a name such as utf-8, windows-1252 or shift_jis.`,
      );
    }
  }

  decode(piece: Uint8Array, isLast: boolean): string {
    const { encoding } = this.#decoder;
    // A decoder is quickest on whole characters, and these two can be cut after any ASCII byte.
    const stream = encoding !== "utf-8" && encoding !== "windows-1252";
    const bytes = stream ? piece : this.#uptoAscii(piece, isLast);
    if (encoding === "windows-1252") return this.#western(bytes);
    try {
      const text = this.#decoder.decode(bytes, { stream: stream && !isLast });
      this.#isOpen &&= text.length === bytes.length;
      return text;
    } catch {
      const text = new TextDecoder(encoding).decode(bytes);
      if (!this.#isOpen)
        throw new Undecodable(
          text.slice(0, Math.max(0, text.indexOf("\uFFFD"))),
          `is not ${encoding.toUpperCase()} text`,
        );
    }
    this.#decoder = new TextDecoder("windows-1252");
    this.#isGuess = true;
    const text = this.#western(bytes);
    const word = /[^\s,;|"]{0,20}[^\0-\x7f][^\s,;|"]{0,20}/.exec(text)![0];
    const message = `The file is not UTF-8, and was read as Windows-1252. If ${show(word)} is wrong, name the encoding with --encoding.`;
    this.#warnings.push({ code: "encoding-assumed", message });
    return text;
  }

  #uptoAscii(piece: Uint8Array, isLast: boolean): Uint8Array {
    const bytes = this.#held.length > 0 ? joined([this.#held, piece]) : piece;
    let end = bytes.length;
    while (!isLast && end > 0 && bytes[end - 1] > 0x7f) end--;
    this.#held = bytes.subarray(end);
    checkLimit("rowCharacters", this.#held.length, SAVE);
    return bytes.subarray(0, end);
  }

  #western(bytes: Uint8Array): string {
    const text = this.#decoder.decode(bytes);
    const odd = this.#isGuess ? text.search(NOT_WESTERN) : -1;
    if (odd >= 0)
      throw new Undecodable(
        text.slice(0, odd),
        "is in an encoding other than UTF-8 or Windows-1252, or mixes the two",
      );
    return text;
  }
}
