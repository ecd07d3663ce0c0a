// The routines that only subpaths call. They are a module of their own, so that the main entry stays small.
import { Message } from "./bridge/message";
import { lgdLawParameters } from "./kernels/lgd-law-parameters";
import { conditionalNames } from "./kernels/manage/conditional-names";
import { tailDifferences, tailWindow } from "./kernels/manage/differences";
import { rescaleParts, siftParts } from "./kernels/manage/parts";
import { pricing } from "./kernels/pricing/routines";
import { specialFunction } from "./kernels/special-function";

export * from "./bridge/exports";

export function call(name: string, input: Message): Message {
  if (name == "specialFunction") return specialFunction(input);
  if (name == "lgdLawParameters") return lgdLawParameters(input);
  if (name == "tailWindow") return tailWindow(input);
  if (name == "tailDifferences") return tailDifferences(input);
  if (name == "siftParts") return siftParts(input);
  if (name == "rescaleParts") return rescaleParts(input);
  if (name == "conditionalNames") return conditionalNames(input);
  if (name == "pricing") return pricing(input);
  throw new Error("no routine named " + name);
}
