import * as v from "valibot";
import { finiteNumber } from "./arguments.js";
import { assetClassOptions } from "./asset-class-options.js";
import { contagionOptions } from "./contagion-options.js";
import { DEPENDENCE_OPTIONS } from "./dependence-options.js";
import { exposureOptions } from "./exposure-options.js";
import { LGD_OPTIONS } from "./lgd-options.js";
import { METHOD_NAMES, METHOD_OPTIONS } from "./method-names.js";
import { optimizeSchema } from "./optimize-options.js";
import { MIGRATION_KEYS } from "./migration-options.js";
import { isPortfolio, type Portfolio } from "./portfolio.js";
import { groupOptions, protectionOptions } from "./protection-options.js";
import {
  byType,
  described,
  either,
  keys,
  limitedCount,
  listOf,
  mustBe,
  numberWhere,
  oneOf,
  text,
  wholeNumber,
} from "./schema-parts.js";
import { significant } from "./wording.js";

const MOST_FACTORS = 1000;
const MOST_GROUPINGS = 20;

/** Beyond this, a double holds `1 - level` to fewer than four digits. */
const HIGHEST_LEVEL = 1 - 1e-12;

const level = described(
  v.custom<number>(
    (value) => typeof value === "number" && value > 0 && value <= HIGHEST_LEVEL,
    (issue) => mustBe(wantedLevel(issue.input))(issue),
  ),
  { type: "number", exclusiveMinimum: 0, maximum: HIGHEST_LEVEL },
);

function wantedLevel(given: unknown): string {
  return typeof given === "number" && given > 1 && given < 100
    ? `a fraction: ${significant(given / 100, 14)} for ${given}%`
    : "a fraction above 0 and at most 1 - 1e-12, such as 0.999";
}

const name = text("a name");
const matrix = listOf(listOf(finiteNumber, 1, MOST_FACTORS), 1, MOST_FACTORS);
const everyPair = numberWhere((value) => Math.abs(value) <= 1, "a number from -1 to 1, or a matrix", {
  minimum: -1,
  maximum: 1,
});

const factors = keys({
  names: listOf(v.pipe(name, v.trim()), 1, MOST_FACTORS),
  correlation: either(Array.isArray, matrix, everyPair),
  weights: v.optional(oneOf(["relative", "loadings"]), "relative"),
});

const assetCorrelation = keys({
  ids: v.optional(listOf(v.union([name, finiteNumber], mustBe("an id")), 1, MOST_FACTORS)),
  matrix,
});

const model = keys({
  factors: v.optional(factors),
  assetCorrelation: v.optional(assetCorrelation),
  dependence: v.optional(byType(DEPENDENCE_OPTIONS), { type: "gaussian" }),
  // No default: without this key, the portfolio's lgdSd decides.
  lgd: v.optional(byType(LGD_OPTIONS)),
  exposure: v.optional(exposureOptions),
  assetClasses: v.optional(assetClassOptions),
  ...MIGRATION_KEYS,
  contagion: v.optional(contagionOptions),
  protection: v.optional(protectionOptions),
  groups: v.optional(groupOptions),
});

const portfolio = v.custom<unknown[] | Portfolio>(
  (value) => Array.isArray(value) || isPortfolio(value),
  (issue) =>
    mustBe(
      typeof issue.input === "string"
        ? "a list of rows, or pass the file's contents to readPortfolio: only the command line opens paths"
        : "a list of rows, or what `await readPortfolio(bytes)` gives",
    )(issue),
);

const isObject = (input: unknown) => typeof input === "object";

const methodWithOptions = byType(METHOD_OPTIONS);
const methodByName = v.pipe(
  oneOf(METHOD_NAMES),
  v.transform((type): unknown => ({ type })),
  methodWithOptions,
);

const contributionOptions = keys({
  level: v.optional(level),
  by: v.optional(either(Array.isArray, listOf(name, 1, MOST_GROUPINGS), name)),
});
const contributionSwitch = v.pipe(
  v.boolean(mustBe("true, false, or an object with level or by")),
  v.transform((wanted): v.InferOutput<typeof contributionOptions> | undefined => (wanted ? {} : undefined)),
);

export const jobSchema = keys({
  $schema: v.optional(text("the path or address of job.schema.json")),
  portfolio,
  model: v.optional(model, {}),
  method: v.optional(either(isObject, methodWithOptions, methodByName), "auto"),
  levels: v.optional(listOf(level, 1, 1000), [0.99, 0.999]),
  thresholds: v.optional(listOf(finiteNumber, 0, 10_000), []),
  contributions: v.optional(either(isObject, contributionOptions, contributionSwitch)),
  downturnLgd: v.optional(v.boolean(mustBe("true or false")), false),
  tolerance: v.optional(
    numberWhere((share) => share > 0 && share < 1, "a share between 0 and 1, such as 0.005", {
      exclusiveMinimum: 0,
      exclusiveMaximum: 1,
    }),
  ),
  scenarios: v.optional(limitedCount(2, 1e12)),
  seed: v.optional(wholeNumber(0, Number.MAX_SAFE_INTEGER), 1),
  optimize: v.optional(optimizeSchema),
});
