import { Option } from "commander";
import { UsageError } from "../errors.js";
import { table } from "../format/table.js";
import { toNumber } from "../job-flags.js";
import type { Kind } from "./kind.js";
import { factorsOf, requireRisingPeriods } from "./periods.js";

interface Flags {
  ratings: string[];
  method?: "cohort" | "duration";
  years?: number;
  start?: number | string;
  end?: number | string;
  withdrawn?: string;
  factors?: string;
  lag?: number;
}

const toTime = (text: string) => (/^\d+-/.test(text) ? text : toNumber(text));

const matrixTable = (title: string, ratings: string[], matrix: number[][]) =>
  table(
    [title, ...ratings],
    matrix.map((row, from) => [ratings[from], ...row.map((chance) => chance.toFixed(5))]),
  );

export const transitions: Kind<Flags> = {
  summary: "a transition matrix from the ratings that obligors had over time",
  columns: `A row for each rating action, with obligor, time (2019.5 or 2019-06-30) and
rating. A table of --factors has a column for each factor and a row for each
period, oldest first; its last row is the last period of the history.`,
  examples: [
    "ratings.csv --ratings A,B,C,D --out model.json",
    "ratings.csv --ratings A,B,C,D --method duration --years 0.25",
    "ratings.csv --ratings A,B,C,D --factors growth.csv",
  ],
  options: [
    new Option("--ratings <list>", "from the best to default, with commas between")
      .argParser((text) => text.split(","))
      .makeOptionMandatory(),
    new Option("--method <name>", "the estimator (default: cohort)").choices(["cohort", "duration"]),
    new Option("--years <n>", "the matrix's horizon (default: 1)").argParser(toNumber),
    new Option("--start <time>", "of the observation (default: the earliest record)").argParser(toTime),
    new Option("--end <time>", "of the observation (default: the latest record)").argParser(toTime),
    new Option("--withdrawn <rating>", "the mark of a withdrawn rating (default: NR)"),
    new Option("--factors <file>", "a table of macroeconomic factors: gives the next period's matrix"),
    new Option("--lag <n>", "periods that a factor takes to act (default: 1)").argParser(toNumber),
  ],
  async fit(sheet, { factors, lag, ...options }, { fitTransitions, fitConditionalTransitions }, readOther) {
    if (factors === undefined && lag !== undefined) throw new UsageError("--lag needs --factors.");
    if (factors !== undefined && options.method === "duration")
      throw new UsageError("--factors needs the method cohort.");
    const [obligors, times] = [sheet.labels("obligor"), sheet.values("time")];
    const history = sheet
      .labels("rating")
      .map((rating, row) => ({ obligor: obligors[row], time: times[row], rating }));
    const fit = sheet.byLine("history", () => fitTransitions({ history, ...options }));
    const { ratings, matrix } = fit.model.migration;
    if (factors === undefined)
      return {
        result: fit,
        lines: [
          ...matrixTable("Matrix", ratings, matrix),
          "",
          ...matrixTable("Standard error", ratings, fit.matrixError),
        ],
      };

    const economy = await readOther(factors);
    requireRisingPeriods(economy);
    const next = fitConditionalTransitions({
      ratings,
      cohorts: fit.cohorts!,
      factors: factorsOf(economy),
      lag,
    });
    const lines = [
      ...matrixTable("Next period", ratings, next.model.migration.matrix),
      "",
      ...matrixTable("Mean", ratings, next.meanMatrix),
    ];
    return { result: { ...next, warnings: [...fit.warnings, ...next.warnings] }, lines };
  },
};
