import { CreditTailError } from "../job/errors.js";

const MESSAGE =
  "The job needs more memory than WebAssembly has here, which is 4 GB at most. Pool like loans with a count, ask for contributions by fewer groups, or use fewer factors or periods.";

/** How the arena, AssemblyScript's arrays and the host's buffers each say it. */
const SIGNS = /out of memory|Invalid length|allocation failed/i;

/** Makes a failure to allocate a refusal. It goes by the text, which is all that survives the way back from a worker. */
export function explainMemory(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof CreditTailError) return error;
  const isMemory = SIGNS.test(error.message) || error.message.includes(MESSAGE);
  return isMemory ? new CreditTailError("limit-exceeded", MESSAGE) : error;
}
