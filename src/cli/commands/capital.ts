import type { Command } from "commander";
import { capitalBridge } from "../../manage/index.js";
import { capitalSheets } from "../../sheets/capital.js";
import { onlyGrouping } from "../job-flags.js";
import { addQuestion } from "../question.js";

const HELP = `
Examples:
  credit-tail capital book.csv
  credit-tail capital job.json --by sector --out capital.xlsx`;

export function addCapital(program: Command): void {
  addQuestion(program, {
    name: "capital",
    description: "from Basel's capital to economic capital, with the effects of sectors and of single names",
    help: HELP,
    by: "also give every figure for the segments in this column",
    withoutRequests: true,
    load(job, flags) {
      const by = onlyGrouping(flags);
      return async (options) => {
        const result = await capitalBridge(job, { by }, options);
        return { result, sheets: () => capitalSheets(result) };
      };
    },
  });
}
