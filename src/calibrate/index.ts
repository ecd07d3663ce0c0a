// credit-tail/calibrate. docs/calibration.md describes it.
export { fitLgdLaw } from "./lgd-law.js";
export { convertCorrelation, type CorrelationPair } from "./dependence/convert-correlation.js";
export { fitDependence, type DependenceFit } from "./dependence/copula.js";
export { fitFactors, type FactorFit } from "./dependence/factors.js";
export { nearestCorrelation, type NearestCorrelation } from "./dependence/nearest-correlation.js";
export { combineFacilities } from "./lgd/facilities.js";
export { fitGammaHazards, type GammaHazardFit } from "./lgd/gamma-hazards.js";
export type { RecoveryFit, RecoveryHistory } from "./lgd/history-options.js";
export { fitRecoveryHistory } from "./lgd/recovery-history.js";
export { fitConditionalTransitions, type ConditionalTransitionFit } from "./pd/conditional-transitions.js";
export { fitDefaultHistory, type DefaultHistoryFits } from "./pd/default-history.js";
export { fitMacroModel, type MacroFit } from "./pd/macro-model.js";
export { fitMerton, type MertonFit } from "./pd/merton.js";
export { fitRatingCurve, type RatingCurveFit } from "./pd/rating-curve.js";
export { rescaleTransitions } from "./pd/rescale-transitions.js";
export { fitHazardRates, spreadCurve, type HazardFit } from "./pd/spreads.js";
export { fitTransitions, type TransitionFit } from "./pd/transitions.js";
