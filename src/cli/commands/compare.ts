import type { Command } from "commander";
import { compareInTurn } from "../../compare.js";
import type { Job } from "../../job/job.js";
import { comparisonSheet } from "../../sheets/comparison.js";
import { comparisonText, comparisonWarnings, trialLine } from "../format/comparison-text.js";
import { addQuestion, type QuestionFlags } from "../question.js";

const HELP = `
Examples:
  credit-tail compare book.csv
  credit-tail compare job.json --level 0.999 --tolerance 0.001 --json`;

export function addCompare(program: Command): void {
  addQuestion(program, {
    name: "compare",
    description: "every method that suits a job, with its distance from the most exact one and its time",
    help: HELP,
    load: (job, flags) => async (options, note) => {
      // The tables show neither of these, so they would only add to the times.
      const asked = isWhole(flags) ? job : { ...job, contributions: false, downturnLgd: false };
      const result = await compareInTurn(asked, options, (trial) => note(trialLine(trial)));
      return {
        result,
        sheets: () => [comparisonSheet(result)],
        text: () => comparisonText(result),
        warnings: [...ignoredInput(job, flags), ...comparisonWarnings(result)],
      };
    },
  });
}

const isWhole = ({ json, out = "" }: QuestionFlags) => json || /\.json$/i.test(out);

function* ignoredInput(job: Job, flags: QuestionFlags): Generator<string> {
  if (flags.method !== undefined)
    yield "compare runs every method that suits the job, whichever --method names.";
  const hasThresholds = Array.isArray(job.thresholds) && job.thresholds.length > 0;
  const unshown = [
    job.contributions && "contributions",
    hasThresholds && "thresholds",
    job.downturnLgd && "the downturn LGD",
  ].filter(Boolean);
  if (!isWhole(flags) && unshown.length > 0)
    yield `The tables show only VaR and ES. Add --json for ${unshown.join(" and ")}.`;
}
