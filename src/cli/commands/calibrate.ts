import type { Command } from "commander";
import type { Warning } from "../../job/warning.js";
import type { Kind } from "../calibrate/kind.js";
import { KINDS } from "../calibrate/kinds.js";
import { readSheet } from "../calibrate/sheet.js";
import { UsageError } from "../errors.js";
import { jsonText } from "../format/json-text.js";
import { interruptibly } from "../interrupt.js";
import { checkOutput, writeOutput } from "../output-file.js";
import { print, tell } from "../streams.js";

interface OutputFlags {
  json?: boolean;
  out?: string;
}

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
    const command = calibrate.command(name).description(kind.summary).argument("<file>", "a table (CSV)");
    for (const option of kind.options ?? []) command.addOption(option);
    command
      .option("--json", "print the whole fit as JSON instead of tables")
      .option(
        "--out <file>",
        "also write a .json file: the model for --model if the fit gives one, or else the fit",
      )
      .addHelpText(
        "after",
        `\n${kind.columns}\n${examplesText(kind.examples.map((line) => `${name} ${line}`))}`,
      )
      .action((file: string, flags: OutputFlags) => runCalibrate(kind, file, flags));
  }
}

async function runCalibrate(kind: Kind, file: string, { json, out, ...flags }: OutputFlags): Promise<void> {
  const warnings: Warning[] = [];
  if (out !== undefined && !/\.json$/i.test(out))
    throw new UsageError(`Cannot write ${out}: the name must end in .json.`);
  const read = async (path: string) => {
    const sheet = await readSheet(path, warnings);
    if (out !== undefined) checkOutput(out, [path]);
    return sheet;
  };
  const sheet = await read(file);
  const { result, lines } = await kind.fit(
    sheet,
    flags as never,
    await import("../../calibrate/index.js"),
    read,
  );
  const fit = { ...result, warnings: [...warnings, ...result.warnings] };

  if (out !== undefined)
    await interruptibly((signal) => writeOutput(out, jsonText(fit.model ?? fit), signal));
  await print(json ? jsonText(fit) : lines.map((line) => `${line}\n`));
  for (const { message } of fit.warnings) tell(`warning: ${message}`);
}
