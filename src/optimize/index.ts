export { efficientFrontier } from "./frontier.js";
export { optimize } from "./optimize.js";

export type { OptimizeOptions, ShareBound } from "../job/optimize-options.js";
export type { FrontierOptions } from "./frontier.js";
export type { Frontier, FrontierPoint, Optimum, SegmentWeight } from "./results.js";
