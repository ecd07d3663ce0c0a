import { checkArguments } from "../../job/arguments.js";
import { badArgument, insufficientData } from "../../job/refusals.js";
import type { LgdModel } from "../../job/lgd-options.js";
import type { Warning } from "../../job/warning.js";
import { show, significant } from "../../job/wording.js";
import { jackknife } from "../jackknife.js";
import { mean, variance } from "../moments.js";
import { withLgds, type Year } from "./cycle.js";
import { defaultDepthFigures } from "./default-depth.js";
import { factorsByYear } from "./economy.js";
import {
  CALLER,
  historySchema,
  lgdsOf,
  type Checked,
  type Figure,
  type RecoveryHistoryFit,
  type RecoveryHistoryInput,
} from "./history-options.js";
import { conditionalMeanFigures, indexFigures, randomShapeFigures, type Figures } from "./yearly-models.js";

const JACKKNIFE_BLOCKS = 40;
/** A variance between years, and then its error, need this many. */
const LEAST_YEARS = 4;
/** With fewer, a variance between years is off by half of itself as a rule. */
const FEW_YEARS = 10;
const LEAST_DEFAULTS = 5;

/** What a job allows of each parameter. */
const RANGES: { [Key in Figure]?: [least: number, most: number] } = {
  loading: [0, 1],
  slope: [0, 20],
  dispersion: [1e-6, 1e6],
  logMean: [-20, 20],
  logSd: [0, 10],
  covariance: [-1 / 18, 1 / 18],
  factorCorrelation: [-1, 1],
};

interface Estimate {
  figures: Figures;
  /** In the order of the figures' keys. */
  errors?: number[];
}

/**
 * An LGD model, and the `lgd` and `lgdSd` of a book's rows, from the recoveries of like loans. The history must span 4
 * years. Include years with no defaults in `economy`.
 *
 * - "index" and "conditional-mean" match the mean and the variances between and within years, each year having equal
 *   weight.
 * - "random-shape" fits each year's shape by maximum likelihood. It needs ten or so LGDs a year, and none of exactly 0
 *   or 1.
 * - "default-depth" compares the ranks of the LGDs, among those with the same `collateral`, with each entry's `depth`.
 *   It needs no years.
 *
 * The noise of a year with few defaults is taken out of the variance between years and out of `factorCorrelation`.
 * With an `economy`, a regression on the default factor corrects the moments for years that have no recoveries. With
 * one entry a year, the entries are taken as yearly means: `loading` is 1, and `lgdSd` leaves out a loan's own spread.
 *
 * Standard errors are by the jackknife, over years or 40 blocks of them. Under "default-depth" they take defaults as
 * independent.
 */
export function fitRecoveryHistory(data: RecoveryHistoryInput): RecoveryHistoryFit {
  const checked = checkArguments(CALLER, historySchema, data);
  const { model } = checked;
  const lgds = lgdsOf(checked);
  if (lgds.length > 1 && lgds.every((lgd) => lgd === lgds[0]))
    throw insufficientData(
      CALLER,
      `every LGD is ${lgds[0]}. Write that as the rows' lgd, with no model.lgd.`,
    );
  const warnings: Warning[] = [];
  const { figures, errors } = (model.type === "default-depth" ? byDepth : byYear)(checked, lgds, warnings);

  const reported: Record<string, number> = {};
  const parameters: Record<string, number> = {};
  Object.entries(figures).forEach(([name, found], i) => {
    const range = RANGES[name as Figure];
    const value = range ? Math.min(Math.max(found, range[0]), range[1]) : found;
    reported[name] = value;
    if (range) parameters[name] = value;
    if (range?.includes(value)) warnings.push(atBound(name, found, value));
    // An estimate that stops at an end of its range, and cannot pass it, has no standard error there.
    if (errors && !range?.includes(found)) reported[`${name}Error`] = errors[i];
  });
  const fitted = { lgd: { ...model, ...parameters } as LgdModel };
  return { formatVersion: 1, model: fitted, lgd: figures.lgd, ...reported, warnings };
}

function atBound(name: string, found: number, value: number): Warning {
  const code = "estimate-at-bound";
  if (value === 0)
    return { code, message: `The years differ no more than chance would make them, so ${name} is 0.` };
  if (name === "loading")
    return {
      code,
      message:
        "No LGDs differ within a year, so loading is 1. If these are yearly means, lgdSd leaves out a loan's own spread.",
    };
  return {
    code,
    message: `${name} comes to ${significant(found, 4)}, at or past the end of its range, and is set to ${significant(value, 4)}.`,
  };
}

function estimated<Item>(items: Item[], estimate: (kept: Item[]) => Figures, warnings: Warning[]): Estimate {
  const figures = estimate(items);
  const names = Object.keys(figures) as Figure[];
  // Without some years the LGD factor may vanish, and then its correlation says nothing.
  const refit = (kept: Item[]) => {
    const replicate = estimate(kept);
    return names.map((name) => replicate[name] ?? 0);
  };
  return { figures, errors: jackknife(items, JACKKNIFE_BLOCKS, refit, warnings) };
}

function byDepth({ history, economy }: Checked, lgds: number[], warnings: Warning[]): Estimate {
  if (economy)
    throw badArgument(CALLER, "default-depth has no factor, so it cannot use an economy. Leave that out.");
  const defaults = history.map(({ depth, collateral }, i) => {
    if (depth === undefined)
      throw badArgument(CALLER, `history[${i}] has no depth, which default-depth is fitted to.`);
    return { lgd: lgds[i], depth, collateral };
  });
  if (defaults.length < LEAST_DEFAULTS)
    throw insufficientData(
      CALLER,
      `this fit needs at least ${LEAST_DEFAULTS} defaults, and has ${defaults.length}.`,
    );
  // The blocks that the errors leave out must not follow a table that was sorted by LGD or depth.
  const shuffled = Array.from({ length: JACKKNIFE_BLOCKS }, (_, block) =>
    defaults.filter((_, i) => hashOf(i) % JACKKNIFE_BLOCKS === block),
  );
  return estimated(shuffled.flat(), defaultDepthFigures, warnings);
}

/** A fixed stand-in for a random number: a multiplicative hash, mixed once. */
function hashOf(index: number): number {
  const mixed = Math.imul(index + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 8;
}

function byYear(checked: Checked, lgds: number[], warnings: Warning[]): Estimate {
  const { model, economy } = checked;
  const years = yearsOf(checked, lgds);
  const count = withLgds(years).length;
  if (count < LEAST_YEARS) {
    const reason = `this fit needs LGDs from at least ${LEAST_YEARS} years, and has ${count}. With fewer, take their mean and deviation as lgd and lgdSd.`;
    throw insufficientData(CALLER, reason);
  }
  if (count < FEW_YEARS)
    warnings.push({
      code: "few-periods",
      message: `There are LGDs from only ${count} years, so the fit and its errors are rough.`,
    });
  const estimate = (kept: Year[]) => {
    if (model.type === "index") return indexFigures(kept, model);
    return model.type === "conditional-mean" ? conditionalMeanFigures(kept, model) : randomShapeFigures(kept);
  };
  const found = estimated(years, estimate, warnings);
  const { loading, slope, logSd, factorCorrelation } = found.figures;
  if (factorCorrelation === undefined && (loading ?? slope ?? logSd) !== 0) {
    const cause = economy
      ? "The economy's years differ no more than chance would make them"
      : "There is no history of the economy";
    const message = `${cause}, so factorCorrelation is not fitted. A job takes it as 1, which ties LGDs to defaults most closely.`;
    warnings.push({ code: "factor-correlation-assumed", message });
  }
  return found;
}

/** In the order of time, if their names sort so. */
function yearsOf({ history, economy }: Checked, lgds: number[]): Year[] {
  const factors = economy && factorsByYear(economy);
  const years = new Map<string, number[]>([...(factors?.keys() ?? [])].map((year) => [year, []]));
  history.forEach(({ year }, i) => {
    if (year === undefined) throw badArgument(CALLER, `history[${i}] has no year. Give every entry one.`);
    if (!years.has(String(year))) {
      if (factors)
        throw badArgument(
          CALLER,
          `history[${i}] has the year ${show(year)}, which economy lacks. Add it there.`,
        );
      years.set(String(year), []);
    }
    years.get(String(year))!.push(lgds[i]);
  });
  return [...years]
    .sort(([a], [b]) => Number(a) - Number(b) || (a < b ? -1 : 1))
    .map(([year, own]) => ({
      lgds: own,
      lgd: own.length > 0 ? mean(own) : 0,
      variance: own.length > 1 ? variance(own) : undefined,
      factor: factors?.get(year),
    }));
}
