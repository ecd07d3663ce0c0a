import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { basename } from "node:path";
import { checkLimit } from "../input/limits.js";
import { PIECE } from "../input/source.js";
import { CreditTailError } from "../job/errors.js";
import type { Warning } from "../job/warning.js";
import { fileError } from "./errors.js";

export const STANDARD_INPUT = "-";

/** A path by which an input can be told from an output. */
export const inputPath = (path: string) => (path === STANDARD_INPUT ? "/dev/stdin" : path);

/** For the assumptions of a report. */
export const fileNames = (paths: string[]) => paths.map((path) => basename(path)).join(", ");

/** A file's bytes as they are read. Blocking calls, since loading Node's file streams takes longer than a small book does. */
export async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  let file: number | undefined;
  try {
    if (path === STANDARD_INPUT) return yield* process.stdin;
    file = openSync(path, "r");
    checkLimit("bytes", fstatSync(file).size);
    const buffer = Buffer.allocUnsafe(PIECE);
    for (let size = readSync(file, buffer); size > 0; size = readSync(file, buffer))
      yield buffer.subarray(0, size);
  } catch (error) {
    throw error instanceof CreditTailError ? error : fileError("read", path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export const inFile = (path: string, warnings: Warning[]): Warning[] =>
  warnings.map(({ code, message }) => ({ code, message: `${path}: ${message}` }));
