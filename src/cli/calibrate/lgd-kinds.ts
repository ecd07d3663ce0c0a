import { Option } from "commander";
import type { RecoveryHistoryInput } from "../../calibrate/index.js";
import { CreditTailError } from "../../job/errors.js";
import { show, significant } from "../../job/wording.js";
import { ANSWERS } from "../../model/lgd/collateral.js";
import { table } from "../format/table.js";
import { toNumber } from "../job-flags.js";
import { estimatesTable, figure, type Kind } from "./kind.js";
import type { Sheet } from "./sheet.js";

function readHistory(sheet: Sheet, isByDepth: boolean): RecoveryHistoryInput["history"] {
  const column = sheet.has("recovery") && !sheet.has("lgd") ? "recovery" : "lgd";
  const values = sheet.numbers(column);
  if (!isByDepth) return sheet.labels("year").map((year, row) => ({ year, [column]: values[row] }));
  const answers = sheet.has("collateral") ? sheet.labels("collateral") : undefined;
  return sheet.numbers("depth").map((depth, row) => {
    const answer = answers ? ANSWERS.get(answers[row].toLowerCase()) : 0;
    if (answer === undefined)
      throw new CreditTailError(
        "invalid-row",
        `In ${sheet.locate(row)}, collateral is ${show(answers![row])}. Write true or false.`,
      );
    return { depth, collateral: answer === 1, [column]: values[row] };
  });
}

function readEconomy(sheet: Sheet): RecoveryHistoryInput["economy"] {
  const years = sheet.labels("year");
  if (sheet.has("factor") && !sheet.has("defaults"))
    return sheet.numbers("factor").map((factor, row) => ({ year: years[row], factor }));
  const defaults = sheet.counts("defaults");
  return sheet
    .counts("obligors")
    .map((obligors, row) => ({ year: years[row], obligors, defaults: defaults[row] }));
}

export const recoveries: Kind<{ type: string; distribution?: string; of?: string; economy?: string }> = {
  summary: "an LGD model from a history of recoveries",
  columns: `Columns: year, and lgd or recovery, with a row for each default. For
default-depth: depth in place of year, and perhaps collateral. The table of
--economy has year, and either obligors and defaults, or factor.`,
  examples: [
    "recoveries.csv --economy defaults.csv",
    "recoveries.csv --type conditional-mean --distribution gamma",
  ],
  options: [
    new Option("--type <name>", "the LGD model")
      .choices(["index", "conditional-mean", "random-shape", "default-depth"])
      .default("index"),
    new Option("--distribution <name>", "its law (default: beta)"),
    new Option("--of <name>", "what has that law, under index").choices(["lgd", "recovery"]),
    new Option("--economy <file>", "the years' defaults, to fit factorCorrelation"),
  ],
  async fit(sheet, { economy: path, ...model }, { fitRecoveryHistory }, readOther) {
    const years = path === undefined ? undefined : await readOther(path);
    const data = {
      history: readHistory(sheet, model.type === "default-depth"),
      economy: years && readEconomy(years),
      model,
    };
    const fit = () => sheet.byLine("history", () => fitRecoveryHistory(data as RecoveryHistoryInput));
    const result = years ? years.byLine("economy", fit) : fit();
    const figures = new Map(
      Object.entries(result).filter((entry): entry is [string, number] => typeof entry[1] === "number"),
    );
    const names = [...figures.keys()].filter((name) => name !== "formatVersion" && !name.endsWith("Error"));
    return {
      result,
      lines: estimatesTable(names.map((name) => [name, figures.get(name)!, figures.get(`${name}Error`)])),
    };
  },
};

export const facilities: Kind<{ correlation: number }> = {
  summary: "one lgd and lgdSd for each obligor's several facilities",
  columns: "Columns: obligor, ead, lgd, and perhaps lgdSd.",
  examples: ["book.csv"],
  options: [new Option("--correlation <number>", "of an obligor's LGDs").argParser(toNumber).default(1)],
  fit(sheet, { correlation }, { combineFacilities }) {
    const [ead, lgd, lgdSd] = [sheet.numbers("ead"), sheet.numbers("lgd"), sheet.optionalNumbers("lgdSd")];
    const obligors = [...sheet.groups("obligor")].map(([id, rows]) => {
      const own = rows.map((row) => ({ ead: ead[row], lgd: lgd[row], lgdSd: lgdSd[row] }));
      return {
        id,
        ...sheet.byLine("facilities", () => combineFacilities({ facilities: own, correlation }), rows),
      };
    });
    const body = obligors.map((row) => [
      row.id,
      String(significant(row.ead, 15)),
      figure(row.lgd),
      figure(row.lgdSd),
    ]);
    const result = { formatVersion: 1, obligors, warnings: [] };
    return { result, lines: table(["Obligor", "ead", "lgd", "lgdSd"], body) };
  },
};
