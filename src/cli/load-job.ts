import { dirname } from "node:path";
import { beginsAsList } from "../input/json-rows.js";
import type { ReadOptions } from "../input/options.js";
import { portfolioFrom } from "../input/read.js";
import { openSource, type Source } from "../input/source.js";
import { isRecord } from "../job/schema-parts.js";
import type { Warning } from "../job/warning.js";
import { UsageError } from "./errors.js";
import { fileChunks, inputPath, STANDARD_INPUT } from "./input-file.js";
import { applyFlags, type JobFlags } from "./job-flags.js";
import { beginsAsJson, readJsonObject, type JsonObject } from "./json-input.js";
import { fileReference, withTables } from "./model-files.js";
import { readOptions } from "./read-flags.js";
import { tell } from "./streams.js";

export interface LoadedJob {
  /** Not yet checked: that is the library's work. */
  job: JsonObject;
  /** Every file that was read. */
  inputs: string[];
  /** The options that the book was read with. */
  reading: ReadOptions;
}

/** What a second file takes from the first, where it does not say itself. */
export interface JobDefaults {
  /** A book takes all of it. A job file takes only the model, and only if it has none and the flags give one. */
  job: JsonObject;
  hasModelFlags: boolean;
  reading: ReadOptions;
}

/** Makes a job of a book or a job file, the files that it names, and the flags. */
export async function loadJob(file: string, flags: JobFlags, defaults?: JobDefaults): Promise<LoadedJob> {
  const paths = [file, flags.model, flags.correlation, flags.transitions, flags.pdByRating];
  if (paths.filter((path) => path === STANDARD_INPUT).length > 1)
    throw new UsageError("Only one file can come from standard input.");
  const options = readOptions(flags);
  const inputs: string[] = [];
  const open = (path: string) => {
    inputs.push(inputPath(path));
    return openSource(fileChunks(path));
  };

  const source = await open(file);
  const isBook = !isJob(file, source);
  const job: JsonObject = isBook ? { ...defaults?.job } : await readJsonObject(source, file, "a job");
  if (defaults?.hasModelFlags) job.model ??= defaults.job.model;
  const book = isBook ? undefined : fileReference(job.portfolio, dirname(file));
  if (!defaults && !isBook && !book && Object.keys(options).length > 0)
    throw new UsageError(
      `Flags such as --column and --set say how to read a book's file, but ${file} names none. Remove them.`,
    );

  const given =
    flags.model === undefined
      ? job.model
      : await readJsonObject(await open(flags.model), flags.model, "a model");
  const warnings: Warning[] = [];
  const model = await withTables(given, dirname(flags.model ?? file), flags, inputs, warnings);
  if (model !== undefined) job.model = model;

  const hasIntensities =
    isRecord(model) && isRecord(model.dependence) && model.dependence.type === "credit-risk-plus";
  const reading = isBook && defaults ? defaults.reading : readOptions(flags, book?.options);
  if (isBook || book)
    job.portfolio = await portfolioFrom(
      book ? await open(book.path) : source,
      reading,
      warnings,
      hasIntensities,
    );
  else for (const { message } of warnings) tell(`warning: ${message}`);
  return { job: applyFlags(job, flags), inputs, reading };
}

/** The content decides as well as the name, since a pipe has no extension. */
const isJob = (file: string, { head }: Source) =>
  (/\.json(\.gz)?$/i.test(file) && !beginsAsList(head)) || beginsAsJson(head);
