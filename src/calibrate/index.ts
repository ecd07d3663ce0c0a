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
