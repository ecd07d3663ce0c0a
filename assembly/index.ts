// The two tables of what the host can ask for by name.
import { Kernel, Message } from "./bridge/message";
import { baselCorrelations } from "./kernels/basel";

export * from "./bridge/exports";

/** Routines keep nothing between calls. */
export function call(name: string, input: Message): Message {
  if (name == "baselCorrelations") return baselCorrelations(input);
  throw new Error("no routine named " + name);
}

/** Kernels are set up once and run on many tasks. */
export function prepare(name: string, setup: Message): Kernel {
  throw new Error("no kernel named " + name);
}
