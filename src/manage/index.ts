export { checkLimits } from "./check-limits.js";
export { capitalBridge } from "./capital.js";
export { explainChange } from "./explain/explain-change.js";
export { marginalRisk } from "./marginal.js";
export { reverseStress } from "./reverse-stress.js";
export { reviewBook } from "./review-book.js";
export { sensitivity } from "./sensitivity.js";
export { stressFactors, stressTest } from "./stress.js";
export { trancheLoss } from "./tranche.js";
export { whatIf } from "./what-if.js";

export type { BookChanges } from "./book-edit.js";
export type { LimitBreach, LimitCheck, LimitOptions } from "./check-limits.js";
export type { CapitalBridge, CapitalBridgeOptions } from "./capital-types.js";
export type { TailRisk } from "./differences.js";
export type {
  ExplainedFigures,
  ExplainedSegment,
  ExplainedStep,
  ExplainOptions,
  Explanation,
} from "./explanation.js";
export type { MarginalRisk, MarginalRiskOptions } from "./marginal.js";
export type {
  RarocClass,
  Review,
  ReviewOptions,
  SegmentLimit,
  SegmentLimits,
  SegmentReview,
} from "./review.js";
export type { Sensitivity, SensitivityOptions } from "./sensitivity.js";
export type { Shock } from "./shocks.js";
export type { ReverseStress, ReverseStressOptions, Stress, StressTest } from "./stress-types.js";
export type { Tranche, TrancheLoss } from "./tranche.js";
export type { BookFigures, WhatIf } from "./what-if.js";
