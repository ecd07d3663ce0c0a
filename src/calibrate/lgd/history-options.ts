import * as v from "valibot";
import { finiteNumber, fraction, nonNegativeNumber } from "../../job/arguments.js";
import { badArgument } from "../../job/refusals.js";
import { LGD_OPTIONS, type LgdModel } from "../../job/lgd-options.js";
import { byType, keys, listOf, mustBe, numberWhere } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { significant } from "../../job/wording.js";

export const CALLER = "fitRecoveryHistory";

type Year = number | string;
type IndexModel = Extract<LgdModel, { type: "index" }>;

export interface RecoveryHistoryInput {
  /** One entry for each default, or for each year's mean. Each has an `lgd` or a `recovery`. */
  history: readonly {
    year?: Year;
    lgd?: number;
    recovery?: number;
    /** For `default-depth`: the normal distribution function at the obligor's asset return, over its PD. */
    depth?: number;
    collateral?: boolean;
  }[];
  /** Each year's defaults, or the value of its default factor, which is high in a good year. */
  economy?: readonly { year: Year; obligors?: number; defaults?: number; factor?: number }[];
  /** The `model.lgd` to fit, without its parameters. Default: an index with a beta law. */
  model?:
    | Pick<IndexModel, "type" | "distribution" | "of">
    | { type: "conditional-mean"; distribution?: "beta" | "gamma" }
    | { type: "random-shape" | "default-depth" };
}

export type Figure =
  | "lgd"
  | "lgdSd"
  | "loading"
  | "slope"
  | "dispersion"
  | "logMean"
  | "logSd"
  | "covariance"
  | "factorCorrelation";

/** It has `lgd`, an `lgdSd` under `index`, and the parameters of its model. */
export type RecoveryHistoryFit = {
  formatVersion: 1;
  model: { lgd: LgdModel };
  lgd: number;
  warnings: Warning[];
} & { [Key in Figure | `${Figure}Error`]?: number };

const year = v.custom<Year>(
  (value) => Number.isFinite(value) || (typeof value === "string" && value !== ""),
  mustBe("a number or a name"),
);
/** The costs and interest of a workout can take either outside 0 to 1, but not as far as a percentage lies. */
const share = v.optional(numberWhere((value) => value >= -1 && value <= 2, "a share, such as 0.45 for 45%"));
const { distribution, of } = LGD_OPTIONS.index;

export const historySchema = keys({
  history: listOf(
    keys({
      year: v.optional(year),
      lgd: share,
      recovery: share,
      depth: v.optional(fraction),
      collateral: v.optional(v.boolean(mustBe("true or false")), false),
    }),
    1,
    1e6,
  ),
  economy: v.optional(
    listOf(
      keys({
        year,
        obligors: v.optional(nonNegativeNumber),
        defaults: v.optional(nonNegativeNumber),
        factor: v.optional(finiteNumber),
      }),
      1,
      1e4,
    ),
  ),
  model: v.optional(
    byType({
      index: { distribution, of },
      "conditional-mean": { distribution: LGD_OPTIONS["conditional-mean"].distribution },
      "random-shape": {},
      "default-depth": {},
    }),
    { type: "index" },
  ),
});

export type Checked = v.InferOutput<typeof historySchema>;

/** Says what an LGD must be, if the model's law cannot give this one. */
function objection(model: Checked["model"], lgd: number): string | undefined {
  if (model.type === "random-shape")
    return lgd > 0 && lgd < 1 ? undefined : "above 0 and below 1. Move it inside, or fit an index";
  const law = model.type === "default-depth" ? "beta" : model.distribution;
  if (law === "normal") return undefined;
  if (law === "bernoulli") return lgd === 0 || lgd === 1 ? undefined : "0 or 1. Fit another law";
  const remedy = "Clip it, or fit a normal law";
  if (law !== "lognormal" && law !== "squared-normal" && law !== "gamma")
    return lgd >= 0 && lgd <= 1 ? undefined : `from 0 to 1. ${remedy}`;
  if (model.type === "index" && model.of === "recovery") return lgd <= 1 ? undefined : `at most 1. ${remedy}`;
  return lgd >= 0 ? undefined : `at least 0. ${remedy}`;
}

export function lgdsOf({ history, model }: Checked): number[] {
  return history.map(({ lgd, recovery }, i) => {
    if ((lgd === undefined) === (recovery === undefined))
      throw badArgument(CALLER, `history[${i}] must have either an lgd or a recovery.`);
    const value = lgd ?? 1 - recovery!;
    const wanted = objection(model, value);
    if (wanted)
      throw badArgument(
        CALLER,
        `history[${i}] has an LGD of ${significant(value, 10)}, but under this model it must be ${wanted}.`,
      );
    return value;
  });
}
