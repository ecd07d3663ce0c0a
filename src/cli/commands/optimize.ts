import { InvalidArgumentError, Option, type Command } from "commander";
import type { Job } from "../../job/job.js";
import { OBJECTIVES, type ShareBound } from "../../job/optimize-options.js";
import { isRecord } from "../../job/schema-parts.js";
import { efficientFrontier } from "../../optimize/frontier.js";
import { beforeAndAfter, optimize } from "../../optimize/optimize.js";
import type { RunOptions } from "../../run/options.js";
import { frontierSheets, optimumSheets } from "../../sheets/optimum.js";
import { frontierText, optimumText } from "../format/optimum-text.js";
import { frontierCsv, weightsCsv } from "../format/weights-csv.js";
import { onlyGrouping, toNumber } from "../job-flags.js";
import { isWorkbook } from "../output-file.js";
import { addQuestion, type Answer, type QuestionFlags } from "../question.js";

/** Flags with the name of the key that they override. */
const KEYS = [
  "minimize",
  "maximumShortfall",
  "minimumReturn",
  "minimumShare",
  "maximumShare",
  "maximumChange",
  "scale",
] as const;

type OptimizeFlags = QuestionFlags & { [Key in (typeof KEYS)[number]]?: unknown } & {
  bound?: ShareBound[];
  frontier?: boolean;
  points?: number;
};

const HELP = `
Each segment is resized as a whole, and the total exposure is kept. Risk is
measured at the highest level. Returns come from the book's column "return".
Returns, shares and the cap are fractions of exposure: write 0.02 for 2%.

Examples:
  credit-tail optimize book.csv --by sector --maximum-change 0.5
  credit-tail optimize book.csv --minimum-return 0.02 --maximum-share 0.1
  credit-tail optimize book.csv --maximum-shortfall 0.08 --out weights.csv
  credit-tail optimize book.csv --bound region=:0.4 --bound region=North=0.1:
  credit-tail optimize book.csv --by sector --frontier

Exit status: 0 done, 2 bad input or bounds that no book meets, 1 anything else.`;

export function addOptimize(program: Command): void {
  addQuestion<OptimizeFlags>(program, {
    name: "optimize",
    description: "the mix of loans with the least risk, or the most return for its risk",
    help: HELP,
    addFlags,
    by: "resize the groups of this column (default: each row)",
    csv: "the weights",
    jobFlags: (flags) => ({ ...flags, by: flags.contributions ? flags.by : undefined }),
    load: (job, flags) => (options) =>
      answerOf({ ...job, optimize: withFlags(job.optimize ?? {}, flags) } as Job, flags, options),
  });
}

function addFlags(command: Command): void {
  command
    .option("--minimize <risk>", `${OBJECTIVES.join(", ")} (default: ${OBJECTIVES[0]})`)
    .addOption(
      new Option("--maximum-shortfall <share>", "or find the most return within this expected shortfall")
        .argParser(toNumber)
        .conflicts("minimize"),
    )
    .option("--minimum-return <r>", "the least expected return on a unit of exposure", toNumber)
    .option("--minimum-share <share>", "the least share of exposure for each segment", toNumber)
    .option("--maximum-share <share>", "the greatest share of exposure for each segment", toNumber)
    .option("--maximum-change <r>", "no segment's share moves by more than this fraction of itself", toNumber)
    .option(
      "--bound <column[=label]=min:max>",
      "bound the share of one group, or of each; repeat it for several",
      addBound,
    )
    .option("--scale <what>", "exposure resizes the loans; count changes their number (default: exposure)")
    .option("--frontier", "find the least risk for each of a range of returns")
    .option("--points <n>", "how many returns; implies --frontier (default: 9)", toNumber);
}

function addBound(text: string, earlier: ShareBound[] = []): ShareBound[] {
  const [, by, id, least, most] = /^([^=]+)(?:=(.+))?=([^=:]*):([^=:]*)$/.exec(text) ?? [];
  if (!least && !most)
    throw new InvalidArgumentError("Write it as region=North=0.1:0.3, or region=:0.3 for each region.");
  const share = (end: string) => (end ? toNumber(end) : undefined);
  return [...earlier, { by, id, minimumShare: share(least), maximumShare: share(most) }];
}

function withFlags(original: unknown, flags: OptimizeFlags): unknown {
  if (!isRecord(original)) return original;
  const options = { ...original };
  if (flags.minimize !== undefined) options.maximize = options.maximumShortfall = undefined;
  if (flags.maximumShortfall !== undefined)
    Object.assign(options, { minimize: undefined, maximize: "return" });
  for (const key of KEYS) if (flags[key] !== undefined) options[key] = flags[key];
  if (flags.by) options.by = onlyGrouping(flags);
  if (flags.bound) options.bounds = [options.bounds ?? [], flags.bound].flat();
  return options;
}

async function answerOf(job: Job, flags: OptimizeFlags, options: RunOptions): Promise<Answer> {
  if (flags.frontier || flags.points !== undefined) {
    const result = await efficientFrontier(job, { points: flags.points }, options);
    return {
      result,
      sheets: () => frontierSheets(result),
      text: () => frontierText(result),
      csv: () => frontierCsv(result),
    };
  }
  // Only tables show the book as it stands, which takes a run of its own.
  const change = flags.json && !isWorkbook(flags.out) ? undefined : await beforeAndAfter(job, options);
  const result = change?.after ?? (await optimize(job, options));
  return {
    result,
    sheets: () => optimumSheets(change!),
    text: () => optimumText(change!),
    csv: () => weightsCsv(result.weights),
  };
}
