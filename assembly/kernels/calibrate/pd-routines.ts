import { Message } from "../../bridge/message";
import { defaultIndicatorCovariance, pdBoundWithoutDefaults, probitDefaultHistory } from "./default-history";
import { leastSquaresFit } from "./least-squares";
import { logitDefaultHistory, macroPaths } from "./macro-logit";
import { geometricBlend, hazardsFromSpreads, mertonFirm, spreadsFromPds } from "./market-pd";
import { ratingCurve } from "./rating-curve";
import { transitionsFromRates } from "./transition-rates";

/** Null if no fit of a PD has this name. */
export function callPdRoutine(name: string, input: Message): Message | null {
  if (name == "mertonFirm") return mertonFirm(input);
  if (name == "geometricBlend") return geometricBlend(input);
  if (name == "hazardsFromSpreads") return hazardsFromSpreads(input);
  if (name == "spreadsFromPds") return spreadsFromPds(input);
  if (name == "probitDefaultHistory") return probitDefaultHistory(input);
  if (name == "defaultIndicatorCovariance") return defaultIndicatorCovariance(input);
  if (name == "pdBoundWithoutDefaults") return pdBoundWithoutDefaults(input);
  if (name == "leastSquaresFit") return leastSquaresFit(input);
  if (name == "logitDefaultHistory") return logitDefaultHistory(input);
  if (name == "macroPaths") return macroPaths(input);
  if (name == "ratingCurve") return ratingCurve(input);
  if (name == "transitionsFromRates") return transitionsFromRates(input);
  return null;
}
