import { inChunks } from "./format/chunks.js";
import { printable } from "../format/printable.js";

/** Writes a message for people to standard error. */
export function tell(message: string): void {
  // Unlike a bare write, the console survives a closed stream.
  console.error("%s", message.split("\n").map(printable).join("\n"));
}

/** Writes to standard output as fast as its reader takes it. A reader that leaves, as `head` does, is no fault. */
export async function print(pieces: Iterable<string>): Promise<void> {
  // A failure reaches the write's callback; with no listener, it would also be thrown.
  process.stdout.on("error", () => {});
  for (const chunk of inChunks(pieces)) {
    const failure = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
      process.stdout.write(chunk, resolve),
    );
    if (failure?.code === "EPIPE") return;
    if (failure) throw new Error(`Cannot write to standard output: ${failure.message}`);
  }
}
