import { fstatSync, writeSync } from "node:fs";
import { inChunks } from "./format/chunks.js";
import { printable } from "../format/printable.js";

/** A Redis URL that is typed in the wrong place comes back in the complaint about it. */
const CREDENTIALS = /(rediss?:\/+).*@/gi;

/** Writes a message for people to standard error. */
export function tell(message: string): void {
  // Unlike a bare write, the console survives a closed stream.
  console.error("%s", message.replace(CREDENTIALS, "$1***@").split("\n").map(printable).join("\n"));
}

/** Writes to standard output as fast as its reader takes it. A reader that leaves, as `head` does, is no fault. */
export async function print(pieces: Iterable<string>): Promise<void> {
  let isDirect = !mayBeTerminal();
  for (const chunk of inChunks(pieces)) {
    const rest = isDirect ? unwritten(Buffer.from(chunk)) : chunk;
    if (rest.length === 0) continue;
    isDirect = false;
    // A failure reaches the write's callback; with no listener, it would also be thrown.
    if (process.stdout.listenerCount("error") === 0) process.stdout.on("error", () => {});
    const failure = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
      process.stdout.write(rest, resolve),
    );
    if (failure?.code === "EPIPE") return;
    if (failure) throw new Error(`Cannot write to standard output: ${failure.message}`);
  }
}

/** Node's streams take milliseconds to load, and only a terminal needs them. */
function mayBeTerminal(): boolean {
  try {
    return fstatSync(1).isCharacterDevice();
  } catch {
    return true;
  }
}

/** What one plain write leaves over. The stream then waits for the reader, or meets the same failure. */
function unwritten(bytes: Buffer): Buffer {
  try {
    return bytes.subarray(writeSync(1, bytes));
  } catch {
    return bytes;
  }
}
