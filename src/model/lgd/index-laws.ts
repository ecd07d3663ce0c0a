import { Faults, jobError } from "../../job/faults.js";
import type { Contents } from "../../job/portfolio.js";
import { significant } from "../../job/wording.js";
import { LgdDistribution, type LgdLawSetup } from "../../wasm/boundary.js";
import type { LgdOptions } from "./models.js";

type IndexOptions = Extract<LgdOptions, { type: "index" }>;

/** Says why no law of a family has a mean and a positive deviation, if so. */
type Objection = (mean: number, deviation: number) => string | undefined;

/** A deviation that was worked out from the mean may have been rounded to three places. */
const ROUNDING = 1e-3;
/** Below this share of the mean, a deviation is lost in a double's rounding of the moments, and moves no figure. */
export const LEAST_DEVIATION = 1e-5;

const widest = (mean: number) => Math.sqrt(mean * (1 - mean));
const rounded = (value: number) => significant(value, 4);

const withinUnit: Objection = (mean, deviation) => {
  if (deviation < widest(mean)) return undefined;
  return widest(mean) > 0 ? `must be below ${rounded(widest(mean))}` : "must be 0";
};

export const INDEX_LAWS: Record<
  IndexOptions["distribution"],
  { code: LgdDistribution; objection: Objection }
> = {
  normal: { code: LgdDistribution.Normal, objection: () => undefined },
  lognormal: { code: LgdDistribution.Lognormal, objection: (mean) => (mean > 0 ? undefined : "must be 0") },
  beta: { code: LgdDistribution.Beta, objection: withinUnit },
  kumaraswamy: { code: LgdDistribution.Kumaraswamy, objection: withinUnit },
  "logit-normal": { code: LgdDistribution.LogitNormal, objection: withinUnit },
  "probit-normal": { code: LgdDistribution.ProbitNormal, objection: withinUnit },
  "squared-normal": {
    code: LgdDistribution.SquaredNormal,
    objection: (mean, deviation) =>
      deviation <= Math.SQRT2 * mean ? undefined : `must be at most ${rounded(Math.SQRT2 * mean)}`,
  },
  bernoulli: {
    code: LgdDistribution.Bernoulli,
    objection: (mean, deviation) =>
      Math.abs(deviation - widest(mean)) <= ROUNDING
        ? undefined
        : `must be ${rounded(widest(mean))}, or empty`,
  },
};

export function indexSettings({ distribution, of, loading }: IndexOptions, contents: Contents): LgdLawSetup {
  const { lgd, lgdSd, lgdLoading } = contents.numbers;
  if (!lgdSd && distribution !== "bernoulli") {
    const message = `The portfolio has no column lgdSd, which the ${distribution} law of model.lgd is fitted to. Add it.`;
    throw jobError("missing-column", "portfolio", message);
  }
  const faults = new Faults(contents);
  const deviations = lgd.map((mean, row) => {
    const deviation = lgdSd?.[row] ?? NaN;
    if (Number.isNaN(deviation)) return distribution === "bernoulli" ? widest(mean) : 0;
    if (deviation === 0) return 0;
    const objection =
      mean === 0
        ? "must be 0"
        : INDEX_LAWS[distribution].objection(of === "lgd" ? mean : 1 - mean, deviation);
    if (objection) {
      const law = `a ${distribution} ${of === "lgd" ? "LGD" : "recovery"}`;
      faults.add(row, () => `lgdSd is ${deviation}, but for ${law} with lgd ${mean} it ${objection}.`);
    }
    return deviation < LEAST_DEVIATION * Math.min(mean, 1 - mean) ? 0 : deviation;
  });
  faults.throwIfAny();
  const loadings = lgd.map((_, row) =>
    lgdLoading && !Number.isNaN(lgdLoading[row]) ? lgdLoading[row] : loading,
  );
  return {
    index: {
      distribution: INDEX_LAWS[distribution].code,
      isOfRecovery: of === "recovery",
      deviations,
      loadings,
    },
  };
}
