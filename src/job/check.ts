import * as v from "valibot";
import { issueError } from "./arguments.js";
import { ENGINE_LIMITS, refuseRows } from "./engine-limits.js";
import { atPath, jobError } from "./faults.js";
import { opaqueParts } from "./ignored.js";
import type { Job } from "./job.js";
import { groupingColumn, isPortfolio, type Portfolio } from "./portfolio.js";
import { preparedOf, type PreparedBook } from "./prepared.js";
import { plainCopy } from "./properties.js";
import { portfolioFromRows } from "./rows.js";
import { isOverLimit, isUnknownKey, pathOf } from "./schema-parts.js";
import { jobSchema } from "./schema.js";
import type { Warning } from "./warning.js";

type Parsed = v.InferOutput<typeof jobSchema>;

export type CheckedModel = Parsed["model"];

/** A job with every default filled in. Whether its portfolio suits its model is for `buildBook` to say. */
export interface CheckedJob {
  portfolio: Portfolio;
  model: CheckedModel;
  method: Parsed["method"];
  levels: number[];
  thresholds: number[];
  /**
   * `level` is among `levels`. Where the job lists columns, `by` is the first and `alsoBy` has the rest. With `isNet`, each
   * row is net of its protection, which has no row of its own.
   */
  contributions?: { level: number; by?: string; alsoBy?: string[]; isNet?: boolean };
  downturnLgd: boolean;
  /** Makes a default in each period an outcome of its own, so that a simulation can tell the periods apart. */
  isByPeriod?: boolean;
  /** Under a stress: each fixed factor's values, by its place. The book already allows for them; the job's hash must too. */
  fixedFactors?: Record<number, number[]>;
  /** Has no say when there is `scenarios`. */
  tolerance: number;
  scenarios?: number;
  seed: number;
  optimize?: Parsed["optimize"];
  /** About input that has no effect. */
  warnings: Warning[];
}

const DEFAULT_TOLERANCE = 0.005;

export function checkJob(job: unknown): CheckedJob {
  const prepared = preparedOf(job);
  if (prepared) return { ...prepared.checked };
  const { $schema, portfolio: given, contributions, tolerance, ...rest } = parse(job);
  if (tolerance !== undefined && rest.scenarios !== undefined) {
    const message = "The job has both tolerance and scenarios, and each says when to stop. Remove one.";
    throw jobError("invalid-job", "scenarios", message);
  }
  refuseRows(ENGINE_LIMITS.rows, isPortfolio(given) ? given.size : given.length);
  const portfolio = isPortfolio(given) ? given : portfolioFromRows(given);
  const checked: CheckedJob = {
    ...rest,
    portfolio,
    tolerance: tolerance ?? DEFAULT_TOLERANCE,
    warnings: opaqueParts(plainJob(job as Job)),
  };
  if (contributions) {
    const { level = Math.max(...checked.levels), by } = contributions;
    if (!checked.levels.includes(level)) checked.levels.push(level);
    const [first, ...alsoBy] = [by ?? []]
      .flat()
      .map((column, place) =>
        atPath(Array.isArray(by) ? ["contributions", "by", place] : "contributions.by", () =>
          groupingColumn(portfolio, column),
        ),
      );
    checked.contributions = { level, ...(by && { by: first }), ...(Array.isArray(by) && { alsoBy }) };
  }
  return checked;
}

/** A job that may be spread, although it is an instance of a class or a prepared book. */
export function plainJob(job: Job | PreparedBook): Job {
  const prepared = preparedOf(job);
  return prepared ? prepared.given : plainCopy(job as Job, jobSchema);
}

/** A method with its defaults filled in. It must be valid. */
export function checkMethod(method: Job["method"]): CheckedJob["method"] {
  return v.parse(jobSchema, { portfolio: [], method }).method;
}

function parse(job: unknown): Parsed {
  const { success, output, issues } = v.safeParse(jobSchema, job);
  if (success) return output;
  // A misspelt key goes first, since it explains a missing one.
  const unknown = issues.filter(isUnknownKey);
  const ordered = [...unknown, ...issues.filter((issue) => !isUnknownKey(issue))];
  const code =
    unknown.length > 0 ? "unknown-key" : issues.every(isOverLimit) ? "limit-exceeded" : "invalid-job";
  throw issueError(code, ordered, (issue) =>
    issue.path ? `The job's ${pathOf(issue)} ${issue.message}` : `The job ${issue.message}`,
  );
}
