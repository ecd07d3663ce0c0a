import { InvalidArgumentError, type Command } from "commander";
import { checkJob } from "../../job/check.js";
import type { BookChanges } from "../../manage/book-edit.js";
import { checkLimits } from "../../manage/check-limits.js";
import { distinct, during } from "../../manage/common.js";
import { whatIf } from "../../manage/what-if.js";
import { breachesSheet, whatIfSheet } from "../../sheets/what-if.js";
import { UsageError } from "../errors.js";
import { onlyGrouping, toNumber } from "../job-flags.js";
import { addLimitFlags, LIMITS_HELP, limitsOf, type LimitFlags } from "../limit-flags.js";
import { readLoans } from "../loan-file.js";
import { addQuestion, type QuestionFlags } from "../question.js";

interface WhatIfFlags extends QuestionFlags, LimitFlags {
  add?: string[];
  update?: string[];
  remove?: string[];
  resize?: [id: string, multiplier: number][];
}

const HELP = `
All the changes are made together. A new loan to an obligor of the book takes
the PD, rho and factors that it lacks from that obligor. An update needs only
id and the cells that change. --column, --unit and --set hold for these files
too, where they have the book's headers.

${LIMITS_HELP}

Examples:
  credit-tail what-if book.csv --add pipeline.xlsx --limits limits.csv
  credit-tail what-if book.csv --update downgrades.csv --remove L17
  credit-tail what-if book.csv --by sector --resize Property=0.8`;

const gathered = (text: string, earlier: string[] = []) => [...earlier, text];

function addResize(text: string, earlier: WhatIfFlags["resize"] = []): WhatIfFlags["resize"] {
  const [, id, multiplier] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
  if (id === undefined) throw new InvalidArgumentError("Write ID=MULTIPLIER, as in L17=0.5.");
  if (earlier.some(([other]) => other === id)) throw new InvalidArgumentError(`${id} is given twice.`);
  return [...earlier, [id, toNumber(multiplier)]];
}

export function addWhatIf(program: Command): void {
  addQuestion<WhatIfFlags>(program, {
    name: "what-if",
    description: "the book's risk before and after loans are added, updated, removed or resized",
    help: HELP,
    by: "the column whose values --remove and --resize name, and that the limits' flags hold for",
    addFlags(command) {
      command
        .option("--add <file>", "a table of new loans; it may repeat, as the next three may", gathered)
        .option("--update <file>", "a table of loans by id, with the cells that change", gathered)
        .option("--remove <id>", "a loan to take out", gathered)
        .option("--resize <id=x>", "multiply a loan's exposure by x", addResize);
      addLimitFlags(command);
    },
    withoutRequests: true,
    jobFlags: (flags) => ({ ...flags, by: undefined }),
    async load(job, flags, files) {
      if (!(flags.add ?? flags.update ?? flags.remove ?? flags.resize))
        throw new UsageError("There is no change. Give --add, --update, --remove or --resize.");
      const checked = checkJob(job);
      const rowsOf = async (paths: string[] = [], areNew: boolean) => {
        const rows = [];
        for (const path of paths) rows.push((await readLoans(path, checked, files, areNew)).rows);
        return rows.flat();
      };
      const by = onlyGrouping(flags);
      const changes: BookChanges = {
        add: await rowsOf(flags.add, true),
        update: (await rowsOf(flags.update, false)) as BookChanges["update"],
        remove: flags.remove,
        resize: Object.fromEntries(flags.resize ?? []),
        by,
      };
      const limits = await limitsOf(flags, files);
      const hasLimits = Object.keys(limits).length > 0;

      return async (options) => {
        const check =
          hasLimits && (await checkLimits(job, [changes], { ...limits, by }, during(options, 0, 0.5)));
        const effect = await whatIf(job, changes, during(options, hasLimits ? 0.5 : 0, 1));
        const result = check
          ? {
              ...effect,
              breaches: check.breaches[0],
              warnings: distinct([...effect.warnings, ...check.warnings]),
            }
          : effect;
        return {
          result,
          sheets: () => [whatIfSheet(effect), ...(check ? [breachesSheet(check.breaches[0])] : [])],
        };
      };
    },
  });
}
