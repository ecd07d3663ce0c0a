import type { Command } from "commander";
import { printable } from "../../format/printable.js";
import type { Warning } from "../../job/warning.js";
import { assumptionsSheet } from "../../sheets/assumptions.js";
import { fitSheets } from "../../sheets/fit.js";
import type { Kind } from "../calibrate/kind.js";
import { KINDS } from "../calibrate/kinds.js";
import { readSheet } from "../calibrate/sheet.js";
import { jsonText } from "../format/json-text.js";
import { inFile, inputPath } from "../input-file.js";
import { interruptibly } from "../interrupt.js";
import { checkOutput, fileFormat, writeOutput, type FileContents } from "../output-file.js";
import { addReadFlags, splitReadFlags, type ReadFlags } from "../read-flags.js";
import { print, tell } from "../streams.js";

interface CalibrateFlags extends ReadFlags {
  json?: boolean;
  out?: string;
}

type Fit = { model?: object; warnings: Warning[] };

const FILE_FORMATS: Record<string, (fit: Fit) => FileContents | Promise<FileContents>> = {
  ".json": (fit) => jsonText(fit.model ?? fit),
  async ".xlsx"(fit) {
    const { xlsxBytes } = await import("../../sheets/xlsx.js");
    const warnings = fit.warnings.map(({ message }) => message);
    return xlsxBytes([...fitSheets(fit), assumptionsSheet([], warnings)]);
  },
};

const examplesText = (lines: string[]) =>
  `\nExamples:\n${lines.map((line) => `  credit-tail calibrate ${line}`).join("\n")}`;

export function addCalibrate(program: Command): void {
  const kinds = Object.entries(KINDS);
  const calibrate = program
    .command("calibrate")
    .description("fit a model's inputs to a table of histories or market prices")
    .usage("<kind> <file> [options]")
    .addHelpText("after", "\nAdd --help to a kind to see its columns and flags.")
    .addHelpText("after", examplesText(kinds.map(([name, { examples }]) => `${name} ${examples[0]}`)));
  for (const [name, kind] of kinds) {
    const command = calibrate
      .command(name)
      .description(kind.summary)
      .argument("<file>", "a table (CSV or a workbook); - for standard input");
    for (const option of kind.options ?? []) command.addOption(option);
    addReadFlags(command)
      .option("--json", "print the whole fit as JSON instead of tables")
      .option(
        "--out <file>",
        "also write a .json file: the model for --model if the fit gives one, or else the fit; or the fit as an .xlsx workbook",
      )
      .addHelpText(
        "after",
        `\n${kind.columns}\n${examplesText(kind.examples.map((line) => `${name} ${line}`))}`,
      )
      .action((file: string, flags: CalibrateFlags) => runCalibrate(kind, file, flags));
  }
}

async function runCalibrate(kind: Kind, file: string, { json, out, ...rest }: CalibrateFlags): Promise<void> {
  const render = out === undefined ? undefined : fileFormat(out, FILE_FORMATS);
  const { options, flags } = splitReadFlags(rest);
  const reports: (() => Warning[])[] = [];
  const read = async (path: string, isMain = false) => {
    const { sheet, warnings } = await readSheet(path, isMain ? options : {});
    if (out !== undefined) checkOutput(out, [inputPath(path)]);
    reports.push(isMain ? warnings : () => inFile(path, warnings()));
    return sheet;
  };
  const sheet = await read(file, true);
  const { result, lines } = await kind.fit(
    sheet,
    flags as never,
    await import("../../calibrate/index.js"),
    read,
  );
  const fit = { ...result, warnings: [...reports.flatMap((report) => report()), ...result.warnings] };

  if (render) {
    const contents = await render(fit);
    await interruptibly((signal) => writeOutput(out!, contents, signal));
  }
  await print(json ? jsonText(fit) : lines.map((line) => `${printable(line)}\n`));
  for (const { message } of fit.warnings) tell(`warning: ${message}`);
}
