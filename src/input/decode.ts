import { CreditTailError } from "../job/errors.js";
import { show } from "../job/wording.js";

const SAVE_AS_CSV = 'Save it as "CSV UTF-8".';

/** Files that are often given in place of CSV, by their first bytes. */
const SIGNATURES: [start: number[], kind: string][] = [
  [[0xff, 0xfe], "UTF-16 text"],
  [[0xfe, 0xff], "UTF-16 text"],
  [[0x50, 0x4b, 0x03, 0x04], "an xlsx workbook or a zip archive"],
  [[0xd0, 0xcf, 0x11, 0xe0], "an xls workbook"],
  [[0x1f, 0x8b], "compressed with gzip"],
];

/** Below the longest string of every engine. */
const MOST_BYTES = 500_000_000;

/** A file's text, without a byte-order mark. */
export function decode(contents: unknown): string {
  const text = typeof contents === "string" ? contents.replace(/^\uFEFF/, "") : decodeUtf8(toBytes(contents));
  if (text.includes("\0")) throw unreadable(`The file is UTF-16 text, or not text at all. ${SAVE_AS_CSV}`);
  return text;
}

function toBytes(contents: unknown): Uint8Array {
  if (ArrayBuffer.isView(contents))
    return new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  // instanceof fails on a buffer from another frame or context.
  if (Object.prototype.toString.call(contents) === "[object ArrayBuffer]")
    return new Uint8Array(contents as ArrayBuffer);
  throw unreadable(
    `readPortfolio was given ${show(contents)}. Pass a Uint8Array, an ArrayBuffer or a string.`,
  );
}

function decodeUtf8(bytes: Uint8Array): string {
  if (bytes.length > MOST_BYTES)
    throw unreadable("The file is over 500 MB. Remove columns, or pool like rows with count.");
  for (const [start, kind] of SIGNATURES) {
    if (start.every((byte, at) => bytes[at] === byte))
      throw unreadable(`The file is ${kind}. ${SAVE_AS_CSV}`);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder().decode(bytes);
    const line = text.slice(0, text.indexOf("\uFFFD")).split(/\r\n?|\n/).length;
    throw unreadable(`The file is not UTF-8 text, from line ${line} on. ${SAVE_AS_CSV}`);
  }
}

function unreadable(message: string): CreditTailError {
  return new CreditTailError("unreadable-file", message);
}
