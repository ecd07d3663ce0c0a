// credit-tail/calibrate. docs/reference/calibration.md describes it.
export {
  convertCorrelation,
  type CorrelationInput,
  type CorrelationPair,
} from "./dependence/convert-correlation.js";
export { fitDependence, type DependenceFit, type DependenceInput } from "./dependence/copula.js";
export { fitFactors, type FactorFit, type FactorInput } from "./dependence/factors.js";
export { nearestCorrelation, type NearestCorrelation } from "./dependence/nearest-correlation.js";
export { combineFacilities, type CombinedFacilities, type FacilitiesInput } from "./lgd/facilities.js";
export type { RecoveryHistoryFit, RecoveryHistoryInput } from "./lgd/history-options.js";
export { fitLgdLaw, type LgdLawFit, type LgdLawInput } from "./lgd/law.js";
export { fitRecoveryHistory } from "./lgd/recovery-history.js";
export {
  fitConditionalTransitions,
  type ConditionalTransitionFit,
  type ConditionalTransitionInput,
} from "./pd/conditional-transitions.js";
export type { DefaultCount } from "./pd/counts.js";
export {
  fitDefaultHistory,
  type DefaultHistoryFit,
  type DefaultHistoryOptions,
} from "./pd/default-history.js";
export { fitGammaHazards, type GammaHazardFit, type GammaHazardInput } from "./pd/gamma-hazards.js";
export { fitMacroModel, type MacroModelFit, type MacroModelInput } from "./pd/macro-model.js";
export { fitMerton, type MertonFit, type MertonInput } from "./pd/merton.js";
export { fitRatingCurve, type RatingCurveFit, type RatingCurveInput } from "./pd/rating-curve.js";
export { rescaleTransitions, type RescaledTransitions } from "./pd/rescale-transitions.js";
export {
  fitHazardRates,
  spreadCurve,
  type CreditSpread,
  type HazardRateFit,
  type HazardRateInput,
  type SpreadCurveInput,
} from "./pd/spreads.js";
export { fitTransitions, type TransitionFit, type TransitionInput } from "./pd/transitions.js";
