// The two tables of what the host can ask for by name.
import { Kernel, Message } from "./bridge/message";
import { baselCorrelations } from "./kernels/basel";
import { refit } from "./kernels/importance/refit";
import { survey } from "./kernels/importance/survey";
import { Simulation } from "./kernels/simulation/simulation";

export * from "./bridge/exports";

/** Routines keep nothing between calls. */
export function call(name: string, input: Message): Message {
  if (name == "baselCorrelations") return baselCorrelations(input);
  if (name == "survey") return survey(input);
  if (name == "refit") return refit(input);
  throw new Error("no routine named " + name);
}

/** Kernels are set up once and run on many tasks. */
export function prepare(name: string, setup: Message): Kernel {
  if (name == "simulation") return new Simulation(setup);
  throw new Error("no kernel named " + name);
}
