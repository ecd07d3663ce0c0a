import { openTable } from "../input/open.js";
import type { ReadOptions } from "../input/options.js";
import { recordsOf, type RecordKeys } from "../input/record-table.js";
import { openSource, type Source } from "../input/source.js";
import { CreditTailError } from "../job/errors.js";
import { saidOf } from "../job/refusals.js";
import type { Table } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { UsageError } from "./errors.js";
import { fileChunks, inFile, inputPath, STANDARD_INPUT } from "./input-file.js";

/** The files that a command reads beside its job. Their errors and warnings say which file they are about. */
export class OwnFiles {
  readonly warnings: Warning[] = [];

  /** `inputs` are the paths read so far, and `reading` the options that the book was read with. */
  constructor(
    readonly inputs: string[],
    readonly reading: ReadOptions,
  ) {}

  async read<Result>(path: string, read: (warnings: Warning[]) => Promise<Result>): Promise<Result> {
    if (path === STANDARD_INPUT && this.inputs.includes(inputPath(path)))
      throw new UsageError("Only one file can come from standard input.");
    this.inputs.push(inputPath(path));
    const warnings: Warning[] = [];
    const result = await read(warnings).catch((error: unknown) => {
      throw saidOf(path, error);
    });
    this.warnings.push(...inFile(path, warnings));
    return result;
  }

  records<Entry>(path: string, keys: RecordKeys): Promise<Entry[]> {
    return this.read(
      path,
      async (warnings) =>
        (await readRecords<Entry>(await openSource(fileChunks(path)), keys, warnings)).records,
    );
  }
}

export async function readRecords<Entry>(
  source: Source,
  keys: RecordKeys,
  warnings: Warning[],
): Promise<{ records: Entry[]; table: Table }> {
  const opened = await openTable(source, {}, "table");
  if (opened.table.size === 0)
    throw new CreditTailError("unreadable-file", "The table has no rows under its header.");
  const records = recordsOf<Entry>(opened.table, keys, warnings);
  warnings.push(...opened.warnings());
  return { records, table: opened.table };
}
