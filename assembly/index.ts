// The two tables of what the host can ask for by name.
import { Kernel, Message } from "./bridge/message";
import { baselCapital, baselCorrelations } from "./kernels/basel";
import { cappedPds } from "./kernels/credit-risk-plus/capped-pds";
import { Recursion } from "./kernels/credit-risk-plus/recursion";
import { reaches } from "./kernels/contagion/reach";
import { fitLgd } from "./kernels/fit-lgd";
import { lgdsGivenDefault } from "./kernels/lgd-given-default";
import { hazardNodes } from "./kernels/ladders/hazard-nodes";
import { bondValues, ladderChances } from "./kernels/ladders/rungs";
import { ladderThresholds } from "./kernels/ladders/thresholds";
import { refit } from "./kernels/importance/refit";
import { survey } from "./kernels/importance/survey";
import { Simulation } from "./kernels/simulation/simulation";
import { Deviation } from "./kernels/integration/deviation";
import { FacilityShares } from "./kernels/integration/facilities";
import { landscape, lineLength } from "./kernels/integration/landscape";
import { Convolution } from "./kernels/convolution/convolution";
import { Saddlepoint } from "./kernels/saddlepoint/saddlepoint";
import { LargeDeviations } from "./kernels/saddlepoint/large-deviations";
import { Inversion } from "./kernels/inversion/inversion";
import { Pykhtin } from "./kernels/pykhtin/pykhtin";
import { Asymptotic } from "./kernels/asymptotic/asymptotic";

export * from "./bridge/exports";

/** Routines keep nothing between calls. */
export function call(name: string, input: Message): Message {
  if (name == "baselCorrelations") return baselCorrelations(input);
  if (name == "cappedPds") return cappedPds(input);
  if (name == "fitLgd") return fitLgd(input);
  if (name == "lgdsGivenDefault") return lgdsGivenDefault(input);
  if (name == "bondValues") return bondValues(input);
  if (name == "hazardNodes") return hazardNodes(input);
  if (name == "ladderChances") return ladderChances(input);
  if (name == "ladderThresholds") return ladderThresholds(input);
  if (name == "reaches") return reaches(input);
  if (name == "survey") return survey(input);
  if (name == "refit") return refit(input);
  if (name == "baselCapital") return baselCapital(input);
  if (name == "landscape") return landscape(input);
  if (name == "lineLength") return lineLength(input);
  throw new Error("no routine named " + name);
}

/** Kernels are set up once and run on many tasks. */
export function prepare(name: string, setup: Message): Kernel {
  if (name == "simulation") return new Simulation(setup);
  if (name == "deviation") return new Deviation(setup);
  if (name == "facilityShares") return new FacilityShares(setup);
  if (name == "convolution") return new Convolution(setup);
  if (name == "recursion") return new Recursion(setup);
  if (name == "saddlepoint") return new Saddlepoint(setup);
  if (name == "largeDeviations") return new LargeDeviations(setup);
  if (name == "inversion") return new Inversion(setup);
  if (name == "pykhtin") return new Pykhtin(setup);
  if (name == "asymptotic") return new Asymptotic(setup);
  throw new Error("no kernel named " + name);
}
