// As index.ts, for what only the subpaths call. It is a module of its own, so that the main entry stays small.
export { correlationPair } from "./calibrate/correlation-pair";
export {
  defaultIndicatorCovariance,
  pdBoundWithoutDefaults,
  probitDefaultHistory,
} from "./calibrate/default-history";
export { gammaHazard, hazardVolatility } from "./calibrate/gamma-hazard";
export { leastSquaresFit } from "./calibrate/least-squares";
export { lgdLawParameters } from "./calibrate/lgd-law-parameters";
export { lgdLoading } from "./calibrate/lgd-loading";
export { logShapes } from "./calibrate/log-shapes";
export { logitDefaultHistory, macroPaths } from "./calibrate/macro-logit";
export { geometricBlend, hazardsFromSpreads, mertonFirm, spreadsFromPds } from "./calibrate/market-pd";
export { ratingCurve } from "./calibrate/rating-curve";
export { tailShape } from "./calibrate/tail-shape";
export { transitionsFromRates } from "./calibrate/transition-rates";
export { yearlyFactors } from "./calibrate/yearly-factors";
export { CommonScenarios } from "./manage/common/scenarios";
export { conditionalNames } from "./manage/conditional-names";
export { FEW_EVENTS, tailDifferences, tailWindow, UNSEEN_EVENTS } from "./manage/differences";
export { editRows, projectEdit, seriesRisks } from "./manage/edited-tables";
export { CUT_FIELDS, pairedTails } from "./manage/paired-tails";
export { rescaleParts, siftParts } from "./manage/parts";
export { Special, SPECIAL_TRAILER, specialFunction } from "./math/special-function";
export { StateValues } from "./model/state-values";
export { DenseBatch } from "./optimize/dense-batch";
export { SparseBatch } from "./optimize/sparse-batch";
export { tailWeights } from "./optimize/tail-weights";
export { discountFactors, survivalProbabilities } from "./pricing/curves";
export { exposureLaw, shockGrid, simulateExposure } from "./pricing/exposure";
export { bondValues, fraValues, marketQuotes, optionValues } from "./pricing/positions";
