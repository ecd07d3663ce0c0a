// The routines that only subpaths call. They are a module of their own, so that the main entry stays small.
import { Message } from "./bridge/message";
import { callPdRoutine } from "./kernels/calibrate/pd-routines";
import { lgdLawParameters } from "./kernels/lgd-law-parameters";
import { specialFunction } from "./kernels/special-function";

export * from "./bridge/exports";

export function call(name: string, input: Message): Message {
  if (name == "specialFunction") return specialFunction(input);
  if (name == "lgdLawParameters") return lgdLawParameters(input);
  const pdFit = callPdRoutine(name, input);
  if (pdFit) return pdFit;
  throw new Error("no routine named " + name);
}
