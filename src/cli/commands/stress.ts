import { Option, type Command } from "commander";
import { show } from "../../job/wording.js";
import { reverseStress, stressTest, type StressTest } from "../../manage/index.js";
import { reverseStressSheets } from "../../sheets/reverse-stress.js";
import { stressSheets } from "../../sheets/stress.js";
import { UsageError } from "../errors.js";
import { onlyGrouping, toNumber } from "../job-flags.js";
import { addQuestion, type QuestionFlags } from "../question.js";
import { addStressFlags, stressesOf, type StressFlags } from "../stress-flags.js";

const HELP = `
A factor is in standard deviations, and a bad economy is negative. Without model.factors, the one factor is "common".

Examples:
  credit-tail stress book.csv --fix common=-2.5
  credit-tail stress job.json --stress stresses.csv --by sector --out stresses.xlsx
  credit-tail stress job.json --reverse 250e6 --by sector`;

export function addStress(program: Command): void {
  addQuestion<QuestionFlags & StressFlags & { reverse?: number }>(program, {
    name: "stress",
    description:
      "a book's losses and capital under named stresses, or what the years that lose an amount look like",
    help: HELP,
    addFlags: (command) =>
      addStressFlags(command).addOption(
        new Option(
          "--reverse <loss>",
          "or find the chance of losing more than this, and the factors and losses then",
        )
          .argParser(toNumber)
          .conflicts(["stress", "fix"]),
      ),
    async load(job, flags, files) {
      const { reverse: loss } = flags;
      if (loss !== undefined) {
        const by = onlyGrouping(flags);
        return async (options) => {
          const result = await reverseStress(job, { loss, by }, options);
          return { result, sheets: () => reverseStressSheets(result) };
        };
      }
      if (!flags.stress && !flags.fix)
        throw new UsageError("Say what to stress, with --stress FILE, --fix FACTOR=VALUE or --reverse LOSS.");
      const stresses = await stressesOf(flags, files);
      return async (options) => {
        const result = await stressTest(job, stresses, options);
        return { result, sheets: () => stressSheets(result), warnings: warningsOf(result) };
      };
    },
  });
}

/** What holds for the book as it stands is said once. */
function warningsOf({ base, stressed }: StressTest): string[] {
  const common = base.warnings.map(({ message }) => message);
  const own = stressed.flatMap(({ id, warnings }) =>
    warnings
      .filter(({ message }) => !common.includes(message))
      .map(({ message }) => `In the stress ${show(id)}: ${message}`),
  );
  return [...common, ...own];
}
