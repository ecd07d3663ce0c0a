// The page's controls, and the job that they stand for.
import type { Model } from "../../index.js";
import type { BookFacts, FromFiles, Grouping, PageJob, PricingTerms } from "../protocol.js";
import { ratingKey } from "../words/meanings.js";
import { entryOf, isRecord, type Json } from "./files.js";

export const USUAL_SETTINGS = {
  level: 0.999,
  tolerance: 0.005,
  correlation: 0.6,
  copula: "gaussian",
  df: 10,
  alpha: 3,
  volatility: 0.7,
  lgd: "book",
  loading: 0.3,
  slope: 0.3,
  covariance: -0.03,
  /** The column that was last chosen. A book without it has segments of its own. */
  segments: "sector",
  /** By `ratingKey`. */
  pds: {} as Record<string, number>,
  /** The ratings whose PDs are from the page's invented scale. */
  inventedPds: [] as string[],
  terms: { fundingRate: 0.03, targetReturn: 0.1, riskFreeReturn: 0.03, years: 3 } as Partial<PricingTerms>,
  stressedFactor: "",
  /** In standard deviations; under CreditRisk+, as a multiple of the mean default rate. */
  stress: -3,
  sectorStress: 2,
};

export type Settings = typeof USUAL_SETTINGS;

export interface Variant {
  /** The keys of the model that the page has no control for. */
  fixed?: Json;
  parameter?: {
    key: "df" | "alpha" | "volatility" | "loading" | "slope" | "covariance";
    stops: number[];
    hint: string;
  };
}

/** From `first` to `last`, free of rounding errors. */
export const steps = (first: number, last: number, step: number) =>
  Array.from(
    { length: Math.round((last - first) / step) + 1 },
    (_, place) => +(first + place * step).toFixed(6) + 0,
  );

export const COPULAS: Record<string, Variant> = {
  gaussian: {},
  "student-t": {
    parameter: {
      key: "df",
      stops: [3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 50, 100],
      hint: "Fewer make defaults cluster more.",
    },
  },
  nig: {
    fixed: { delta: 1 },
    parameter: {
      key: "alpha",
      stops: [0.5, 0.75, 1, 1.5, 2, 3, 5, 10, 20],
      hint: "A lower one gives a heavier tail. Delta is 1.",
    },
  },
  logit: {
    parameter: {
      key: "volatility",
      stops: steps(0.1, 1.5, 0.05),
      hint: "Of the log odds of default. It replaces the asset correlation.",
    },
  },
};

export const LGD_MODELS: Record<string, Variant> = {
  book: {},
  constant: {},
  index: {
    parameter: {
      key: "loading",
      stops: steps(0, 1, 0.05),
      hint: "Above 0, LGDs rise in bad years. The book needs a column of LGD deviations.",
    },
  },
  "conditional-mean": {
    fixed: { dispersion: 4 },
    parameter: {
      key: "slope",
      stops: steps(0, 1, 0.05),
      hint: "Of the mean’s log odds. The law is beta, with a dispersion of 4.",
    },
  },
  "default-depth": {
    parameter: {
      key: "covariance",
      stops: steps(-0.055, 0, 0.005),
      hint: "The further below 0, the more LGDs rise in bad years.",
    },
  },
};

function partOf(variants: Record<string, Variant>, type: string, settings: Settings): Json {
  const { fixed, parameter } = entryOf(variants, type) ?? {};
  return { type, ...(parameter && { [parameter.key]: settings[parameter.key] }), ...fixed };
}

/** The parameter that makes the controls give just this part of a model, if they can. */
export function parameterFor(
  variants: Record<string, Variant>,
  part: unknown,
): Partial<Settings> | undefined {
  const variant = isRecord(part) && entryOf(variants, String(part.type));
  if (!variant) return undefined;
  const key = variant.parameter?.key;
  if (key && typeof part[key] !== "number") return undefined;
  const found = key ? { [key]: part[key] as number } : {};
  const own = partOf(variants, String(part.type), { ...USUAL_SETTINGS, ...found });
  return Object.keys({ ...own, ...part }).every((name) => own[name] === part[name]) ? found : undefined;
}

export function groupingOf({ segments }: Settings, { groupings }: BookFacts): Grouping | undefined {
  const named = (wanted: string) =>
    groupings.find(({ column }) => column.toLowerCase() === wanted.toLowerCase());
  return [segments, "sector", "factor"].map(named).find(Boolean) ?? groupings[0];
}

/** The factors whose one correlation the slider gives: none if a file gives it, or if the model has no use for it. */
export function slidingFactors(book: BookFacts, { model }: FromFiles): readonly string[] {
  const hasOwn = model.factors?.correlation !== undefined || model.assetCorrelation;
  if (hasOwn || model.dependence?.type === "credit-risk-plus") return [];
  // A job's own order is kept, since its seeded figures depend on it. Its names also serve a book with columns of weights.
  const named = Array.isArray(model.factors?.names) ? model.factors.names : [];
  return book.factors.every((name) => named.includes(name)) ? named : book.factors;
}

/** The ratings whose PDs are for the page's controls to give. */
export const ratingsToPrice = (book: BookFacts, { model }: FromFiles) =>
  model.pdByRating || model.migration ? [] : book.ratings;

/** Nothing while a rating lacks its PD. */
export function jobOf(settings: Settings, book: BookFacts, files: FromFiles): PageJob | undefined {
  const pds = ratingsToPrice(book, files).map(({ rating }) => [
    rating,
    entryOf(settings.pds, ratingKey(rating)),
  ]);
  if (pds.some(([, pd]) => pd === undefined)) return undefined;
  const names = slidingFactors(book, files);
  const grouping = groupingOf(settings, book);
  const model = {
    dependence: partOf(COPULAS, settings.copula, settings),
    ...(settings.lgd !== "book" && { lgd: partOf(LGD_MODELS, settings.lgd, settings) }),
    ...(pds.length > 0 && { pdByRating: Object.fromEntries(pds) }),
    ...files.model,
    ...(names.length > 0 && {
      factors: { ...files.model.factors, names, correlation: settings.correlation },
    }),
  };
  return {
    model: model as Model,
    levels: [settings.level],
    contributions: {
      by: [...new Set([grouping?.column ?? book.borrowers, book.borrowers, "id"])],
    },
    tolerance: settings.tolerance,
    ...(files.method !== undefined && { method: files.method }),
    ...(files.seed !== undefined && { seed: files.seed }),
  };
}
