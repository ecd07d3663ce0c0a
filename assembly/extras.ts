// The routines that only subpaths call. They are a module of their own, so that the main entry stays small.
import { correlationPair } from "./kernels/calibrate/correlation-pair";
import { gammaHazard, hazardVolatility } from "./kernels/calibrate/gamma-hazard";
import { lgdLoading } from "./kernels/calibrate/lgd-loading";
import { logShapes } from "./kernels/calibrate/log-shapes";
import { tailShape } from "./kernels/calibrate/tail-shape";
import { yearlyFactors } from "./kernels/calibrate/yearly-factors";
import { callPdRoutine } from "./kernels/calibrate/pd-routines";
import { Kernel, Message } from "./bridge/message";
import { lgdLawParameters } from "./kernels/lgd-law-parameters";
import { DenseBatch } from "./kernels/optimize/dense-batch";
import { SparseBatch } from "./kernels/optimize/sparse-batch";
import { tailWeights } from "./kernels/optimize/tail-weights";
import { conditionalNames } from "./kernels/manage/conditional-names";
import { tailDifferences, tailWindow } from "./kernels/manage/differences";
import { rescaleParts, siftParts } from "./kernels/manage/parts";
import { pricing } from "./kernels/pricing/routines";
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
  if (name == "hazardVolatility") return hazardVolatility(input);
  if (name == "yearlyFactors") return yearlyFactors(input);
  const pdFit = callPdRoutine(name, input);
  if (pdFit) return pdFit;
  if (name == "tailWeights") return tailWeights(input);
  if (name == "tailWindow") return tailWindow(input);
  if (name == "tailDifferences") return tailDifferences(input);
  if (name == "siftParts") return siftParts(input);
  if (name == "rescaleParts") return rescaleParts(input);
  if (name == "conditionalNames") return conditionalNames(input);
  if (name == "pricing") return pricing(input);
  throw new Error("no routine named " + name);
}

export function prepare(name: string, setup: Message): Kernel {
  if (name == "denseBatch") return new DenseBatch(setup);
  if (name == "sparseBatch") return new SparseBatch(setup);
  throw new Error("no kernel named " + name);
}
