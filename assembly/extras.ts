// The routines that only subpaths call. They are a module of their own, so that the main entry stays small.
import { Message } from "./bridge/message";
import { correlationPair } from "./kernels/calibrate/correlation-pair";
import { gammaHazard } from "./kernels/calibrate/gamma-hazard";
import { lgdLoading } from "./kernels/calibrate/lgd-loading";
import { logShapes } from "./kernels/calibrate/log-shapes";
import { tailShape } from "./kernels/calibrate/tail-shape";
import { lgdLawParameters } from "./kernels/lgd-law-parameters";
import { specialFunction } from "./kernels/special-function";

export * from "./bridge/exports";

export function call(name: string, input: Message): Message {
  if (name == "specialFunction") return specialFunction(input);
  if (name == "lgdLawParameters") return lgdLawParameters(input);
  if (name == "correlationPair") return correlationPair(input);
  if (name == "gammaHazard") return gammaHazard(input);
  if (name == "lgdLoading") return lgdLoading(input);
  if (name == "logShapes") return logShapes(input);
  if (name == "tailShape") return tailShape(input);
  throw new Error("no routine named " + name);
}
