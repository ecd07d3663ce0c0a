import { Command, CommanderError } from "commander";
import { CreditTailError } from "../job/errors.js";
import { asCommand } from "../job/option-terms.js";
import { VERSION } from "../job/version.js";
import { UsageError } from "./errors.js";
import { tell } from "./streams.js";

const DONE = 0;
const FAILED = 1;
const BAD_INPUT = 2;

/** Runs the command line, and gives its exit status. */
export async function runCommands(commands: ((program: Command) => void)[], args: string[]): Promise<number> {
  const program = new Command("credit-tail")
    .description("How much a loan book can lose in a bad year, and which loans are to blame.")
    .version(VERSION)
    .addHelpText("after", "\nExample:\n  credit-tail analyze book.csv --by sector")
    .showHelpAfterError("Add --help to see the usage.")
    .configureOutput({
      writeOut: (text) => console.log("%s", text.trimEnd()),
      outputError: (message) => tell(message.trimEnd()),
    })
    .exitOverride();
  for (const add of commands) add(program);
  warnOfRepeatedFlags(program);

  try {
    await asCommand(() => program.parseAsync(args, { from: "user" }));
    return DONE;
  } catch (error) {
    // Commander has already printed its message, its help or the version.
    if (error instanceof CommanderError) return error.exitCode === 0 ? DONE : BAD_INPUT;
    tell(`error: ${messageOf(error)}`);
    return error instanceof CreditTailError || error instanceof UsageError ? BAD_INPUT : FAILED;
  }
}

/** The library's refusals begin with the name of a function, which the user of a command did not call. */
function messageOf(error: unknown): string {
  if (error instanceof CreditTailError) return error.message.replace(/^[a-z]+[A-Z][A-Za-z]*: /, "");
  return error instanceof Error ? error.message : String(error);
}

/** Commander keeps the last value of a flag. One that may repeat gathers its values in a list or an object. */
function warnOfRepeatedFlags(command: Command): void {
  for (const option of command.options.filter(({ required }) => required)) {
    let earlier: string | undefined;
    command.on(`option:${option.name()}`, (text: string) => {
      const isGathered = typeof command.getOptionValue(option.attributeName()) === "object";
      if (!isGathered && (earlier ?? text) !== text)
        tell(`warning: ${option.long} takes one value, so only the last one counts.`);
      earlier = text;
    });
  }
  command.commands.forEach(warnOfRepeatedFlags);
}
