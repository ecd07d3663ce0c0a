import type { Command } from "commander";
import { analyzeStreamed } from "../../analyze.js";
import type { Job } from "../../job/job.js";
import type { StreamedAnalysis } from "../../measures/streamed.js";
import { analysisText } from "../format/analysis-text.js";
import { contributionsCsv } from "../format/contributions-csv.js";
import { jsonText } from "../format/json-text.js";
import { fileNames } from "../input-file.js";
import { interruptibly } from "../interrupt.js";
import { addJobFlags, type JobFlags } from "../job-flags.js";
import { loadJob } from "../load-job.js";
import { checkOutput, fileFormat, writeOutput } from "../output-file.js";
import { runWatched } from "../run-watched.js";
import { print, tell } from "../streams.js";

interface AnalyzeFlags extends JobFlags {
  json?: boolean;
  out?: string;
  exportScenarios?: string;
}

interface FileFormat {
  /** Absent for a workbook, which is made along with the analysis. */
  render?(analysis: StreamedAnalysis): Iterable<string>;
  implies?: JobFlags;
}

const FILE_FORMATS: Record<string, FileFormat> = {
  ".json": { render: jsonText },
  ".csv": {
    render: contributionsCsv,
    implies: { contributions: true },
  },
  ".xlsx": {},
};

const HELP = `
A book has a row for each loan, with the columns ead, pd and lgd, and if you
have them id, rho, factor, obligor and count. Flags override the job.

Examples:
  credit-tail analyze book.csv
  credit-tail analyze book.csv --level 0.9997 --by region --by sector
  credit-tail analyze book.csv --model factors.json --out contributions.csv
  credit-tail analyze book.csv --by sector --by rating --out risk.xlsx
  credit-tail analyze job.json --tolerance 0.001 --json
  credit-tail analyze job.json --by region --export-scenarios scenarios.csv

Exit status: 0 done, 2 bad input, 1 anything else.`;

export function addAnalyze(program: Command): void {
  const command = program
    .command("analyze")
    .description("value at risk, expected shortfall and contributions of a loan book")
    .argument("<file>", "a book (CSV or a workbook) or a job (JSON); - for standard input");
  addJobFlags(command)
    .option("--json", "print the whole result as JSON instead of tables")
    .option(
      "--out <file>",
      "also write the result to a .json file or an .xlsx workbook, or every contribution to a .csv file",
    )
    .option(
      "--export-scenarios <file>",
      "write each scenario's weight, loss, factors and groups' losses to a .csv file; makes auto simulate",
    )
    .addHelpText("after", HELP)
    .action(runAnalyze);
}

async function runAnalyze(file: string, flags: AnalyzeFlags): Promise<void> {
  const out =
    flags.out === undefined ? undefined : { path: flags.out, ...fileFormat(flags.out, FILE_FORMATS) };
  const { job, inputs } = await loadJob(file, { ...flags, ...out?.implies });
  if (out) checkOutput(out.path, inputs);
  // The export needs the second module of kernels, so it is loaded only when it is asked for.
  const path = flags.exportScenarios;
  const exporter = path === undefined ? undefined : await import("../export-scenarios.js");
  exporter?.checkExport(path!, inputs, flags.out);

  const { analysis, workbook } = await runWatched(flags, async (options) => {
    const asked = exporter?.simulating(job as unknown as Job) ?? (job as unknown as Job);
    const exported = await exporter?.analyzeAndExport(asked, path!, options);
    if (!out || out.render)
      return { analysis: exported ?? (await analyzeStreamed(asked, options)), workbook: undefined };
    // Its run draws the same scenarios again, since a grouping has no say in them.
    const { analyzeWithWorkbook } = await import("../analysis-workbook.js");
    return analyzeWithWorkbook(asked, { Files: fileNames(inputs) }, options);
  });

  if (out) await interruptibly((signal) => writeOutput(out.path, workbook ?? out.render!(analysis), signal));
  await print(flags.json ? jsonText(analysis) : [analysisText(analysis)]);
  // Last, so that on a terminal they do not scroll away.
  for (const { message } of analysis.warnings) tell(`warning: ${message}`);
}
