import type { CheckedJob } from "../job/check.js";
import { jobError } from "../job/faults.js";

/** Above this a PD is nearly a step in the systematic index, which a grid over the index would miss. */
export const STEEP_RHO = 0.99;

/** The parts of a job that some other part rules out, as messages and the manual name them. */
export const FEATURES = {
  creditRiskPlus: "CreditRisk+",
  poisson: "Poisson defaults",
  logit: "the logit link",
  factors: "model.factors",
  loadings: 'model.factors.weights "loadings"',
  assetCorrelation: "model.assetCorrelation",
  migration: "model.migration",
  values: "model.migration.values",
  forwardCurves: "model.migration.forwardCurves",
  hazardVolatility: "model.migration.hazardVolatility",
  horizon: "model.horizon",
  autocorrelation: "model.horizon.autocorrelation",
  onePeriod: "one period",
  periods: "several periods",
  contagion: "model.contagion",
  groups: "model.groups",
  layers: "protection with bounds",
  providers: "protection with a provider",
  defaultDepth: 'the LGD model "default-depth"',
  downturnLgd: "downturnLgd",
  dependentLgd: "an LGD that follows the factors or the default",
  lgdOverPeriods: "an LGD that follows the factors over several periods",
  wrongWay: "an exposure that follows the factors",
  steepRho: `a rho above ${STEEP_RHO}`,
  staggered: "an obligor whose defaults at different times lose different loans",
} as const;

type Feature = keyof typeof FEATURES;

/** `one` does not combine with any of `others`. */
interface Clash {
  one: Feature;
  others: Feature[];
  reason: string;
  remedy?: string;
}

/** All that does not combine, under any method. Everything else does under simulation. */
export const CLASHES: Clash[] = [
  {
    one: "creditRiskPlus",
    others: ["factors", "assetCorrelation"],
    reason: "its defaults depend only on independent gamma sectors, and not on normal factors",
  },
  {
    one: "creditRiskPlus",
    others: ["migration", "horizon"],
    reason: "it has no latent variable for thresholds to cut into ratings or times of default",
  },
  {
    one: "creditRiskPlus",
    others: ["dependentLgd"],
    reason: "it has no normal factors or asset values for an LGD to follow",
    remedy: 'Make model.lgd "constant", or "index" with a loading and every lgdLoading of 0.',
  },
  {
    one: "creditRiskPlus",
    others: ["wrongWay"],
    reason: "it has no normal factors for an exposure to follow",
    remedy: "Set model.exposure.loading to 0.",
  },
  {
    one: "poisson",
    others: ["contagion"],
    reason: "a Poisson obligor may default again and again, so there are no survivors to catch",
    remedy: 'Set model.dependence.defaults to "bernoulli".',
  },
  {
    one: "poisson",
    others: ["groups"],
    reason: "a Poisson count of defaults has no latent variable whose noise could be shared",
    remedy: 'Set model.dependence.defaults to "bernoulli".',
  },
  {
    one: "logit",
    others: ["assetCorrelation"],
    reason: "the link has no asset values to correlate",
  },
  {
    one: "logit",
    others: ["loadings"],
    reason: "the link gives every row the same volatility, where loadings would give each its own",
    remedy: 'Write "relative".',
  },
  {
    one: "assetCorrelation",
    others: ["factors"],
    reason: "each of them gives every correlation",
  },
  {
    one: "values",
    others: ["forwardCurves"],
    reason: "each of them gives every rating's value",
  },
  {
    one: "autocorrelation",
    others: ["onePeriod"],
    reason: "it ties each period to the one before",
    remedy: "Set model.horizon.periods.",
  },
  {
    one: "autocorrelation",
    others: ["hazardVolatility"],
    reason:
      "a later threshold is fitted to keep one probability, which cannot settle one threshold for each hazard rate",
  },
  {
    one: "steepRho",
    others: ["autocorrelation", "lgdOverPeriods"],
    reason:
      "the PD is then nearly a step in the systematic index, whose law among survivors is followed on a grid",
    remedy: "Lower rho.",
  },
  {
    one: "defaultDepth",
    others: ["periods", "hazardVolatility", "staggered"],
    reason: "a depth is measured below one default threshold, and there would be several",
  },
  {
    one: "downturnLgd",
    others: ["values", "forwardCurves", "layers", "providers"],
    reason:
      "it needs a loss that is in proportion to the LGD, which that of a downgrade, a layer or a double default is not",
  },
];

/** Refuses a job that has a clash. `ofBook` has the features that only its book shows, as far as they are known. */
export function refuseClashes(
  { model, downturnLgd }: CheckedJob,
  ofBook: Partial<Record<Feature, boolean>> = {},
): void {
  const { dependence, factors, assetCorrelation, migration, horizon, contagion, lgd, groups, protection } =
    model;
  const periods = horizon?.periods ?? 1;
  const has: Partial<Record<Feature, unknown>> = {
    creditRiskPlus: dependence.type === "credit-risk-plus",
    poisson: dependence.type === "credit-risk-plus" && dependence.defaults === "poisson",
    logit: dependence.type === "logit",
    loadings: factors?.weights === "loadings",
    values: migration?.values,
    forwardCurves: migration?.forwardCurves,
    hazardVolatility: migration?.hazardVolatility,
    autocorrelation: horizon?.autocorrelation,
    onePeriod: periods === 1,
    periods: periods > 1,
    defaultDepth: lgd?.type === "default-depth",
    factors,
    assetCorrelation,
    migration,
    horizon,
    contagion,
    groups,
    layers: protection?.some(({ attachment, detachment }) => (attachment ?? detachment) !== undefined),
    providers: protection?.some(({ provider }) => provider !== undefined),
    downturnLgd,
    ...ofBook,
  };
  for (const { one, others, reason, remedy = "Remove one." } of CLASHES) {
    const other = has[one] ? others.find((feature) => has[feature]) : undefined;
    if (!other) continue;
    const message = `The job has ${FEATURES[one]} and ${FEATURES[other]}, which do not combine: ${reason}. ${remedy}`;
    // The first of the two that is a key of its own.
    const path =
      [FEATURES[one], FEATURES[other]].join(" ").match(/model\.[\w.]+|downturnLgd/)?.[0] ?? "model";
    throw jobError("invalid-job", path, message);
  }
}
