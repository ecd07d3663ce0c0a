import { InvalidArgumentError, Option, type Command } from "commander";
import { parseDecimal } from "../input/decimal.js";
import { CreditTailError } from "../job/errors.js";
import { METHOD_NAMES } from "../job/method-names.js";
import { isRecord } from "../job/schema-parts.js";
import type { JsonObject } from "./json-input.js";
import { addReadFlags, toCount, type ReadFlags } from "./read-flags.js";

/** The flags of every command that runs a job. */
export interface JobFlags extends ReadFlags {
  model?: string;
  correlation?: string;
  transitions?: string;
  pdByRating?: string;
  method?: string;
  level?: number[];
  tolerance?: number;
  scenarios?: number;
  seed?: number;
  threads?: number;
  redis?: string;
  contributions?: boolean;
  by?: string[];
  downturnLgd?: boolean;
}

/** A command whose result has no place for them goes `withoutRequests`: `--contributions` and `--downturn-lgd`. */
export function addJobFlags(command: Command, { withoutRequests = false } = {}): Command {
  command
    .option("--model <file>", "a JSON file that holds the model, such as the factors and their correlation")
    .option("--correlation <file>", "a table of the factors' correlations")
    .option("--transitions <file>", "a table of the probabilities of moving between ratings")
    .option("--pd-by-rating <file>", "a table of each rating's PD")
    .option("--method <name>", `${METHOD_NAMES.join(", ")} (default: auto)`)
    .option("--level <p>", "a confidence level; repeat it for several (default: 0.99 and 0.999)", addNumber)
    .option(
      "--tolerance <r>",
      "simulate until the 95% interval of every expected shortfall is within this share of it (default: 0.005)",
      toNumber,
    )
    .addOption(
      new Option("--scenarios <n>", "or simulate exactly this many")
        .argParser(toNumber)
        .conflicts("tolerance"),
    )
    .option("--seed <n>", "the seed of the random numbers (default: a fixed one)", toNumber)
    .option("--threads <n>", "how many threads to use; the result is the same on any number", toCount)
    .addOption(new Option("--redis <url>", "or run on the workers of a cluster").conflicts("threads"))
    .option(
      "--by <column>",
      "add up contributions by this column; repeat it for several; implies --contributions",
      addColumn,
    );
  if (!withoutRequests)
    command
      .option("--contributions", "share the risk at the highest level among the rows")
      .option("--downturn-lgd", "also find the one constant LGD that gives the same value at risk");
  return addReadFlags(command);
}

/** Only the form is checked here, so that a flag and the job's key have one range and one message. */
export function toNumber(text: string): number {
  const value = parseDecimal(text);
  if (Number.isNaN(value))
    throw new InvalidArgumentError("Write a plain number, such as 0.999, 20000 or 1e6.");
  return value;
}

const addNumber = (text: string, earlier: number[] = []) => [...earlier, toNumber(text)];

const addColumn = (column: string, earlier: string[] = []) => [...new Set([...earlier, column])];

/** The column of `--by`, for a command whose result has one grouping. */
export function onlyGrouping({ by = [] }: Pick<JobFlags, "by">): string | undefined {
  if (by.length <= 1) return by[0];
  const message = `This command takes one --by, but it has ${by.length}: ${by.join(", ")}. Run it once for each.`;
  throw new CreditTailError("invalid-job", message);
}

/** The job with each flag in place of what it overrides. */
export function applyFlags(original: JsonObject, flags: JobFlags): JsonObject {
  const job = { ...original };
  // Naming the job's own method keeps that method's options.
  if (flags.method !== undefined && !(isRecord(job.method) && job.method.type === flags.method)) {
    job.method = flags.method;
  }
  if (flags.level) job.levels = flags.level;
  if (flags.seed !== undefined) job.seed = flags.seed;
  if (flags.tolerance !== undefined) {
    job.tolerance = flags.tolerance;
    delete job.scenarios;
  }
  if (flags.scenarios !== undefined) {
    job.scenarios = flags.scenarios;
    delete job.tolerance;
  }
  if (flags.downturnLgd) job.downturnLgd = true;
  if (flags.contributions) job.contributions ||= true;
  if (flags.by) {
    const by = flags.by.length === 1 ? flags.by[0] : flags.by;
    job.contributions = { ...(isRecord(job.contributions) && job.contributions), by };
  }
  return job;
}
