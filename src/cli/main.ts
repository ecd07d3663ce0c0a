#!/usr/bin/env node
import { addAnalyze } from "./commands/analyze.js";
import { runCommands } from "./run-commands.js";

/** The whole program is a file of its own, so that `analyze` starts without reading the other commands. */
async function run(args: string[]): Promise<number> {
  if (args[0] === "analyze") return runCommands([addAnalyze], args);
  return (await import("./program.js")).runProgram(args);
}

void run(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
