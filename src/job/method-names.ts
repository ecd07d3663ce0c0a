/** Every method, with the schemas of its own options. */
export const METHOD_OPTIONS = {
  auto: {},
  "monte-carlo": {},
  "importance-sampling": {},
};

export type MethodName = keyof typeof METHOD_OPTIONS;

export const METHOD_NAMES = Object.keys(METHOD_OPTIONS) as readonly MethodName[];
