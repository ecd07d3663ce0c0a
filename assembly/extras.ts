// The routines that only subpaths call. They are a module of their own, so that the main entry stays small.
import { Kernel, Message } from "./bridge/message";
import { lgdLawParameters } from "./kernels/lgd-law-parameters";
import { ScenarioBatch } from "./kernels/optimize/batch";
import { tailWeights } from "./kernels/optimize/tail-weights";
import { specialFunction } from "./kernels/special-function";

export * from "./bridge/exports";

export function call(name: string, input: Message): Message {
  if (name == "specialFunction") return specialFunction(input);
  if (name == "lgdLawParameters") return lgdLawParameters(input);
  if (name == "tailWeights") return tailWeights(input);
  throw new Error("no routine named " + name);
}

export function prepare(name: string, setup: Message): Kernel {
  if (name == "scenarioBatch") return new ScenarioBatch(setup);
  throw new Error("no kernel named " + name);
}
