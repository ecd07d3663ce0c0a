import type { Command } from "commander";
import { explainChange } from "../../manage/explain/explain-change.js";
import { explanationSheets } from "../../sheets/explanation.js";
import { addEarlierFlags, EARLIER_HELP, readEarlierJob, type EarlierFlags } from "../earlier-job.js";
import { onlyGrouping } from "../job-flags.js";
import { addQuestion, type QuestionFlags } from "../question.js";

const HELP = `
Rows are matched by id. The steps, in order, are: exits; exposures (ead, undrawn,
count); PDs and ratings; LGDs; the model, with every other column; new loans.
They are at the highest level, and add up to the whole change.

${EARLIER_HELP}

Examples:
  credit-tail explain june.csv --before march.csv --by sector
  credit-tail explain june.json --before march.json --out change.xlsx
  credit-tail explain june.csv --model new.json --before march.csv --before-model old.json`;

const NOT_ON_CLUSTER =
  "A cluster cannot draw the books' common scenarios, so --redis only finds the tail. Use --threads for more speed.";

export function addExplain(program: Command): void {
  addQuestion<QuestionFlags & EarlierFlags>(program, {
    name: "explain",
    description: "why the book's risk has moved since an earlier date, step by step",
    help: HELP,
    by: "split each step by the values of this column",
    addFlags: (command) =>
      addEarlierFlags(command.requiredOption("--before <file>", "the book or job of the earlier date")),
    withoutRequests: true,
    jobFlags: (flags) => ({ ...flags, by: undefined }),
    async load(job, flags, files) {
      const by = onlyGrouping(flags);
      const before = await readEarlierJob(flags.before!, job, { ...flags, by: undefined }, files);
      return async (options) => {
        const result = await explainChange(before, job, { by }, options);
        if (flags.redis !== undefined && result.scenarios)
          files.warnings.push({ code: "input-ignored", message: NOT_ON_CLUSTER });
        return { result, sheets: () => explanationSheets(result) };
      };
    },
  });
}
