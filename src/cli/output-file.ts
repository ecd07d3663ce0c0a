import {
  accessSync,
  constants,
  fstatSync,
  promises,
  realpathSync,
  statSync,
  type BigIntStats,
} from "node:fs";
import { dirname, extname, join } from "node:path";
import { CreditTailError } from "../job/errors.js";
import { fileError, UsageError } from "./errors.js";
import { inChunks } from "./format/chunks.js";

/** Bytes, or text in pieces. */
export type FileContents = Uint8Array | Iterable<string> | AsyncIterable<string>;

/** The format that a file's extension names. */
export function fileFormat<Format>(path: string, formats: Record<string, Format>): Format {
  const format = formats[extname(path).toLowerCase()];
  if (format) return format;
  throw new UsageError(`Cannot write ${path}: the name must end in ${Object.keys(formats).join(" or ")}.`);
}

export const isWorkbook = (path = "") => extname(path).toLowerCase() === ".xlsx";

/** Refuses a path that cannot or must not be written. Call it before the run, so that no result is lost to a typo. */
export function checkOutput(path: string, inputs: string[]): void {
  let existing: BigIntStats | undefined;
  try {
    existing = inspect(path);
    if (existing) accessSync(path, constants.W_OK);
    // The slash makes a file in the folder's place an error too.
    accessSync(`${dirname(existing ? realpathSync(path) : path)}/`, constants.W_OK);
  } catch (error) {
    throw fileError("write", path, error);
  }
  if (!existing) return;
  if (!existing.isFile()) throw new UsageError(`Cannot write ${path}: it is not a plain file.`);
  // Links and case-blind disks give one file many names, so names cannot be compared.
  const reads = new Map(inputs.map((input) => [input, inspect(input)]));
  reads.set("that the shell redirects", standardInput());
  for (const [input, read] of reads) {
    if (read?.dev === existing.dev && read.ino === existing.ino) {
      throw new UsageError(`Cannot write ${path}: it is the input ${input}. Choose another name.`);
    }
  }
}

/** Writes beside the file and then renames, so that a failure or a cancellation leaves what was there. */
export async function writeOutput(path: string, contents: FileContents, signal?: AbortSignal) {
  // Not imported by itself, since it takes milliseconds to load.
  const { open, rename, rm, writeFile } = promises;
  const existing = inspect(path);
  const target = existing ? realpathSync(path) : path;
  const draft = join(dirname(target), `.credit-tail-${process.pid}-${Date.now()}.tmp`);
  try {
    const file = await open(draft, "wx");
    try {
      // A private file stays private.
      if (existing) await file.chmod(Number(existing.mode) & 0o777);
      await writeFile(
        file,
        contents instanceof Uint8Array || Symbol.asyncIterator in contents ? contents : inChunks(contents),
        { signal },
      );
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    // Contents that are made as they are written may fail for a reason of their own.
    if (error instanceof CreditTailError) throw error;
    throw fileError("write", path, error);
  }
}

function standardInput(): BigIntStats | undefined {
  try {
    return fstatSync(0, { bigint: true });
  } catch {
    return undefined; // It is closed.
  }
}

const inspect = (path: string) => statSync(path, { bigint: true, throwIfNoEntry: false });
