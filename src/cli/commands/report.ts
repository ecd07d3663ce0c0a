import type { Command } from "commander";
import { checkJob, type CheckedJob } from "../../job/check.js";
import { CreditTailError } from "../../job/errors.js";
import type { Job } from "../../job/job.js";
import { capitalBridge } from "../../manage/capital.js";
import { explainChange } from "../../manage/explain/explain-change.js";
import type { ReviewOptions } from "../../manage/review.js";
import { stressTest } from "../../manage/stress.js";
import { groupRows } from "../../model/grouping.js";
import { efficientFrontier } from "../../optimize/frontier.js";
import type { Frontier } from "../../optimize/results.js";
import { gatherFindings } from "../../report/findings.js";
import { warningsOf } from "../../report/warnings.js";
import { renderWorkbook } from "../../report/workbook.js";
import type { RunOptions } from "../../run/options.js";
import { refuseLongSheet } from "../../sheets/row-limit.js";
import { addEarlierFlags, EARLIER_HELP, readEarlierJob, type EarlierFlags } from "../earlier-job.js";
import { UsageError } from "../errors.js";
import { fileNames } from "../input-file.js";
import { interruptibly } from "../interrupt.js";
import { addJobFlags, toNumber, type JobFlags } from "../job-flags.js";
import { addLimitFlags, LIMITS_HELP, limitsOf, type LimitFlags } from "../limit-flags.js";
import { loadJob } from "../load-job.js";
import { checkOutput, fileFormat, writeOutput } from "../output-file.js";
import { OwnFiles } from "../own-files.js";
import { runWatched } from "../run-watched.js";
import { tell } from "../streams.js";
import { addStressFlags, stressesOf, type StressFlags } from "../stress-flags.js";

interface ReportFlags
  extends
    JobFlags,
    LimitFlags,
    StressFlags,
    EarlierFlags,
    Pick<ReviewOptions, "targetReturn" | "riskFreeReturn"> {
  out: string;
  title?: string;
  date?: string;
  frontier: boolean;
  capital?: boolean;
}

/** Beyond this a frontier takes far longer than the rest of the report, so the job must ask for it. */
const MOST_SEGMENTS = 50;

const HELP = `
Segments are the groups of each --by. The limits' flags hold for the first. A
book with a column return also gets RAROC and the efficient frontier, within
the bounds of the job's optimize key.

${LIMITS_HELP}

${EARLIER_HELP}

Examples:
  credit-tail report book.csv --by sector --out report.html
  credit-tail report job.json --before march.csv --capital --stress stresses.csv --out report.html
  credit-tail report job.json --target-return 0.12 --concentration-limit 0.25 --out report.html`;

export function addReport(program: Command): void {
  const command = program
    .command("report")
    .description("the risk of a loan book as one HTML file, with charts")
    .argument("<file>", "a book (CSV or a workbook) or a job (JSON); - for standard input")
    .requiredOption("--out <file>", "the .html file to write, or an .xlsx workbook of the same figures");
  addLimitFlags(addJobFlags(command)).option(
    "--before <file>",
    "add the change since this earlier book or job",
  );
  addStressFlags(addEarlierFlags(command))
    .option("--capital", "add the bridge from Basel's capital to economic capital")
    .option("--title <text>", "the report's heading")
    .option("--date <text>", "a date to show under it (default: none)")
    .option(
      "--target-return <r>",
      "the return on equity aimed at, such as 0.12; it sets the limits on RAROC",
      toNumber,
    )
    .option("--risk-free-return <r>", "what capital earns while it is held (default: 0)", toNumber)
    .option("--no-frontier", "leave out the efficient frontier")
    .addHelpText("after", HELP)
    .action(runReport);
}

async function runReport(file: string, flags: ReportFlags): Promise<void> {
  const { out, title, date, targetReturn, riskFreeReturn } = flags;
  const isWorkbook = fileFormat(out, { ".html": "page", ".htm": "page", ".xlsx": "workbook" }) === "workbook";
  const { job: loaded, inputs, reading } = await loadJob(file, flags);
  const files = new OwnFiles(inputs, reading);
  const asked = { targetReturn, riskFreeReturn, ...(await limitsOf(flags, files)) };
  const stressed = await stressesOf(flags, files);
  const checked = checkJob(loaded);
  const job = { ...loaded, portfolio: checked.portfolio } as Job;
  const before = await earlierJobOf(job, flags, files);
  checkOutput(out, inputs);
  if (isWorkbook) refuseLongSheet(checked.portfolio.size);

  // A fault in a stress shows before any run.
  const stresses =
    (flags.stress ?? flags.fix) &&
    (await runWatched(flags, (options) =>
      stressTest(isWorkbook ? job : { ...job, contributions: false }, stressed, options),
    ));
  const names = isWorkbook ? "rows" : "borrowers";
  const findings = await runWatched(flags, (options) => gatherFindings(job, asked, names, options));
  findings.warnings.push(...files.warnings.map(({ message }) => message));
  let frontier: Frontier | undefined;
  if (flags.frontier && checked.portfolio.columns.includes("return")) {
    const found = await runWatched(flags, (options) => findFrontier(job, checked, options));
    if (typeof found === "string") findings.warnings.push(`The report has no efficient frontier. ${found}`);
    else frontier = found;
  }
  const by = checked.contributions?.by;
  const capital = flags.capital
    ? await runWatched(flags, (options) => capitalBridge(job, { by }, options))
    : undefined;
  const change =
    before && (await runWatched(flags, (options) => explainChange(before, job, { by }, options)));

  const page = { title, date, frontier, capital, change, stresses, notes: { Files: fileNames(inputs) } };
  // The charts' code is loaded here, so that no other command waits for it.
  const contents = isWorkbook
    ? await renderWorkbook(findings, page)
    : [(await import("../../report/page.js")).renderPage(findings, page)];
  await interruptibly((signal) => writeOutput(out, contents, signal));
  for (const message of warningsOf(findings, page)) tell(`warning: ${message}`);
}

function earlierJobOf(job: Job, flags: ReportFlags, files: OwnFiles): Promise<Job> | undefined {
  if (flags.before !== undefined) return readEarlierJob(flags.before, job, flags, files);
  if ((flags.beforeModel ?? flags.beforeAsOf ?? flags.beforeSheet) === undefined) return undefined;
  throw new UsageError("The flags for an earlier date need --before. Add it, or remove them.");
}

/** The frontier, or why there is none. One that the job's `optimize` key asks for is found, or is an error. */
async function findFrontier(job: Job, checked: CheckedJob, options: RunOptions): Promise<Frontier | string> {
  if (job.optimize) return efficientFrontier(job, {}, options);
  const by = checked.contributions?.by;
  if (groupRows(checked.portfolio, by).ids.length > MOST_SEGMENTS) {
    return `Over ${MOST_SEGMENTS} segments would be slow. Group the rows with --by, give the job an optimize key, or pass --no-frontier.`;
  }
  try {
    return await efficientFrontier({ ...job, optimize: { by } }, {}, options);
  } catch (error) {
    if (error instanceof CreditTailError) return error.message;
    throw error;
  }
}
