// What the commands have in common that put one question to a book: read, call, write and print.
import type { Command } from "commander";
import type { Sheet } from "../format/sheet.js";
import { checkJob } from "../job/check.js";
import type { Job } from "../job/job.js";
import type { Warning } from "../job/warning.js";
import type { RunOptions } from "../run/options.js";
import { assumptionsOf, assumptionsSheet } from "../sheets/assumptions.js";
import { jsonText } from "./format/json-text.js";
import { sheetsText } from "./format/sheets-text.js";
import { fileNames } from "./input-file.js";
import { interruptibly } from "./interrupt.js";
import { addJobFlags, type JobFlags } from "./job-flags.js";
import { loadJob } from "./load-job.js";
import { checkOutput, fileFormat, writeOutput, type FileContents } from "./output-file.js";
import { OwnFiles } from "./own-files.js";
import { runWatched } from "./run-watched.js";
import { print, tell } from "./streams.js";

export interface QuestionFlags extends JobFlags {
  json?: boolean;
  out?: string;
}

export interface Answer {
  /** What `--json` prints. */
  result: object;
  sheets(): Sheet[];
  /** For the terminal, in place of the sheets. */
  text?(): string;
  csv?(): Iterable<string>;
  /** Default: the messages of the result's own. */
  warnings?: string[];
}

/** `note` writes a line in place of the progress bar. */
export type Call = (options: RunOptions, note: (line: string) => void) => Promise<Answer>;

export interface Question<Flags> {
  name: string;
  description: string;
  /** Follows the flags in `--help`, and has an example. */
  help: string;
  addFlags?(command: Command): void;
  /** What `--by` does here, if it does not add up contributions. */
  by?: string;
  /** See `addJobFlags`. */
  withoutRequests?: boolean;
  /** What `--out FILE.csv` writes, if the answer has `csv`. */
  csv?: string;
  /** The flags that make the job. Default: all. */
  jobFlags?(flags: Flags): JobFlags;
  /** Reads the command's own files, and gives the call to make. */
  load(job: Job, flags: Flags, files: OwnFiles): Call | Promise<Call>;
}

export function addQuestion<Flags extends QuestionFlags>(program: Command, question: Question<Flags>): void {
  const command = program
    .command(question.name)
    .description(question.description)
    .argument("<file>", "a book (CSV or a workbook) or a job (JSON); - for standard input");
  question.addFlags?.(command);
  const csv = question.csv ? `, or ${question.csv} to a .csv file` : "";
  addJobFlags(command, question)
    .option("--json", "print the whole result as JSON instead of tables")
    .option("--out <file>", `also write the result to a .json file or an .xlsx workbook${csv}`)
    .addHelpText("after", question.help)
    .action((file: string, flags: Flags) => ask(question, file, flags));
  if (question.by) command.options.find(({ long }) => long === "--by")!.description = question.by;
}

async function ask<Flags extends QuestionFlags>(question: Question<Flags>, file: string, flags: Flags) {
  const formats: Record<string, (answer: Answer) => FileContents | Promise<FileContents>> = {
    ".json": ({ result }) => jsonText(result),
    ".xlsx": (answer) => workbookOf(answer, job, files),
    ...(question.csv && { ".csv": (answer) => answer.csv!() }),
  };
  const out = flags.out === undefined ? undefined : { path: flags.out, make: fileFormat(flags.out, formats) };
  const { job: loaded, inputs, reading } = await loadJob(file, question.jobFlags?.(flags) ?? flags);
  const job = loaded as unknown as Job;
  const files = new OwnFiles(inputs, reading);
  const call = await question.load(job, flags, files);
  if (out) checkOutput(out.path, inputs);

  const answer = await runWatched(flags, call);

  if (out) {
    const contents = await out.make(answer);
    await interruptibly((signal) => writeOutput(out.path, contents, signal));
  }
  await print(flags.json ? jsonText(answer.result) : [answer.text?.() ?? sheetsText(answer.sheets())]);
  // Last, so that on a terminal they do not scroll away.
  for (const message of warningsOf(answer, files)) tell(`warning: ${message}`);
}

const messagesOf = (warnings: Warning[] = []) => warnings.map(({ message }) => message);

const warningsOf = ({ result, warnings }: Answer, files: OwnFiles): string[] => [
  ...messagesOf(files.warnings),
  ...(warnings ?? messagesOf((result as { warnings?: Warning[] }).warnings)),
];

async function workbookOf(answer: Answer, job: Job, files: OwnFiles): Promise<Uint8Array> {
  const { xlsxBytes } = await import("../sheets/xlsx.js");
  const facts = assumptionsOf(job, checkJob(job), answer.result);
  facts.push(["Files", fileNames(files.inputs)]);
  return xlsxBytes([...answer.sheets(), assumptionsSheet(facts, warningsOf(answer, files))]);
}
