// Files as the page keeps them: a book in memory, and model files as text that the browser can store.
import type { ReadOptions } from "../../index.js";
import type { ModelFile } from "../protocol.js";

export type Json = Record<string, unknown>;

export interface BookFile {
  name: string;
  /** A copy, since a browser cannot read a file again once it has changed on disk. */
  contents: Blob;
  /** Where the copy came from. A sample has none, and nor has a book that stood in a job. */
  original?: File;
  sample?: string;
}

/** Enough of a file to show that it has changed, in a browser that lets a changed file be read. */
const COMPARED_BYTES = 1 << 22;

export const isRecord = (value: unknown): value is Json =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A label such as "constructor" is no key of an empty record. */
export const entryOf = <Value>(
  record: Readonly<Record<string, Value>> = {},
  key: string,
): Value | undefined => (Object.hasOwn(record, key) ? record[key] : undefined);

export const stemOf = (name: string) => name.replace(/(\.\w+)?(\.gz)?$/i, "");

/** Where a job names a file, it has a path, or an object with `path` and options for reading. */
export function fileReference(value: unknown): { name: string; options: ReadOptions } | undefined {
  const { path, ...options } = isRecord(value) ? value : { path: value };
  return typeof path === "string" ? { name: path.replace(/^.*[/\\]/, ""), options } : undefined;
}

export async function hasChanged({ contents, original }: BookFile): Promise<boolean> {
  if (!original) return false;
  const startOf = async (file: Blob) => new Uint8Array(await file.slice(0, COMPARED_BYTES).arrayBuffer());
  try {
    const [then, now] = await Promise.all([startOf(contents), startOf(original)]);
    return then.length !== now.length || then.some((byte, place) => byte !== now[place]);
  } catch {
    return true;
  }
}

export const base64Of = (bytes: Uint8Array) =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
export const bytesOf = ({ base64 }: ModelFile) =>
  Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
export const textOf = (file: ModelFile) => new TextDecoder().decode(bytesOf(file));

export function save(contents: Blob, name: string): void {
  const href = URL.createObjectURL(contents);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
