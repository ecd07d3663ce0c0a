import type { Command } from "commander";
import { compare } from "../../compare.js";
import type { Job } from "../../job/job.js";
import { comparisonText, comparisonWarnings } from "../format/comparison-text.js";
import { jsonText } from "../format/json-text.js";
import { addJobFlags, type JobFlags } from "../job-flags.js";
import { loadJob } from "../load-job.js";
import { runWatched } from "../run-watched.js";
import { print, tell } from "../streams.js";

const HELP = `
Examples:
  credit-tail compare book.csv
  credit-tail compare job.json --level 0.999 --tolerance 0.001 --json`;

export function addCompare(program: Command): void {
  const command = program
    .command("compare")
    .description("every method that suits a job, with its distance from the most exact one and its time")
    .argument("<file>", "a book (CSV or xlsx) or a job (JSON); - for standard input");
  addJobFlags(command)
    .option("--json", "print every method's whole result as JSON instead of tables")
    .addHelpText("after", HELP)
    .action(runCompare);
}

async function runCompare(file: string, flags: JobFlags & { json?: boolean }): Promise<void> {
  const { job } = await loadJob(file, flags);
  // The tables show no contributions, so they would only add to the times.
  const asked = flags.json ? job : { ...job, contributions: false };
  const comparison = await runWatched(flags, (options) => compare(asked as unknown as Job, options));
  await print(flags.json ? jsonText(comparison) : [comparisonText(comparison)]);
  for (const message of comparisonWarnings(comparison)) tell(`warning: ${message}`);
}
