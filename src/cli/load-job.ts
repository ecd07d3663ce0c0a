import { readFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { readPortfolio } from "../input/read.js";
import { fileError } from "./errors.js";
import { applyFlags, type JobFlags } from "./job-flags.js";
import { parseJsonObject, type JsonObject } from "./json-input.js";

export interface LoadedJob {
  /** Not yet checked: that is the library's work. */
  job: JsonObject;
  /** Every file that was read. */
  inputs: string[];
}

/** Makes a job of a book or a job file, the files that it names, and the flags. */
export async function loadJob(file: string, flags: JobFlags): Promise<LoadedJob> {
  const inputs: string[] = [];
  const read = (path: string) => {
    inputs.push(path);
    try {
      return readFileSync(path);
    } catch (error) {
      throw fileError("read", path, error);
    }
  };

  const bytes = read(file);
  const job: JsonObject = isJob(file, bytes)
    ? parseJsonObject(bytes, file, "a job")
    : { portfolio: await readPortfolio(bytes) };
  if (typeof job.portfolio === "string") {
    const path = isAbsolute(job.portfolio) ? job.portfolio : join(dirname(file), job.portfolio);
    job.portfolio = await readPortfolio(read(path));
  }
  if (flags.model !== undefined) job.model = parseJsonObject(read(flags.model), flags.model, "a model");
  return { job: applyFlags(job, flags), inputs };
}

/** The content decides as well as the name, since a pipe has no extension. */
const isJob = (file: string, bytes: Buffer) =>
  /\.json$/i.test(file) || /^\s*\{/.test(bytes.toString("utf8", 0, 256));
