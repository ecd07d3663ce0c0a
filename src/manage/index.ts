export type { TailRisk } from "./differences.js";
export { marginalRisk, type MarginalRisk } from "./marginal.js";
export { reviewBook } from "./review-book.js";
export type { Limits, RarocClass, Review, ReviewOptions, Segment } from "./review.js";
export { trancheLoss, type TrancheLoss } from "./tranche.js";
export { whatIf, type BookChanges, type BookFigures, type WhatIf } from "./what-if.js";
export { sensitivity, type Sensitivity } from "./sensitivity.js";
export { stressFactors } from "./stress.js";
