// The job of an earlier date, to explain the change since.
import type { Command } from "commander";
import type { Job } from "../job/job.js";
import { UsageError } from "./errors.js";
import type { JobFlags } from "./job-flags.js";
import { loadJob } from "./load-job.js";
import type { OwnFiles } from "./own-files.js";

export interface EarlierFlags extends JobFlags {
  before?: string;
  beforeModel?: string;
  beforeAsOf?: string;
  beforeSheet?: string;
}

export const EARLIER_HELP = `An earlier book is read like the later one and has the later job's model,
unless --before-model gives its own. An earlier job file keeps its model, and
takes that of --model, --correlation and the like only if it has none. All other
flags, such as --column, --where and --level, hold for both dates; but --as-of
is the later date, and --before-as-of the earlier.`;

/** The flags that go with `--before`, which the command adds itself. */
export function addEarlierFlags(command: Command): Command {
  return command
    .option("--before-model <file>", "a JSON file that holds the earlier date's model")
    .option("--before-as-of <date>", "the earlier book's date, where its maturities are dates")
    .option("--before-sheet <name>", "the earlier workbook's sheet (default: as for the later)");
}

/** Reads the file at `path`. `later` is the job that the same flags have made. */
export function readEarlierJob(path: string, later: Job, flags: EarlierFlags, files: OwnFiles): Promise<Job> {
  const { model, correlation, transitions, pdByRating, beforeModel, beforeAsOf, beforeSheet, ...shared } =
    flags;
  const { asOf, ...reading } = files.reading;
  const own = { ...(beforeAsOf && { asOf: beforeAsOf }), ...(beforeSheet && { sheet: beforeSheet }) };
  const defaults = {
    job: { ...later },
    hasModelFlags: (model ?? correlation ?? transitions ?? pdByRating) !== undefined,
    reading: { ...reading, ...own },
  };
  return files.read(path, async () => {
    const earlier = await loadJob(path, { ...shared, asOf: undefined, ...own, model: beforeModel }, defaults);
    if (asOf !== undefined && beforeAsOf === undefined && earlier.reading === defaults.reading)
      throw new UsageError(
        `The later book is as of ${asOf}. Give the earlier book's date with --before-as-of.`,
      );
    files.inputs.push(...earlier.inputs.slice(1));
    return earlier.job as unknown as Job;
  });
}
