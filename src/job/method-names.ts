export const METHOD_NAMES = ["auto", "monte-carlo", "importance-sampling"] as const;

export type MethodName = (typeof METHOD_NAMES)[number];
