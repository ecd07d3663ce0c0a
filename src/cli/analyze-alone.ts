// Stands in for program.ts when the command is `analyze`.
import { addAnalyze } from "./commands/analyze.js";
import { runCommands } from "./run-commands.js";

export const runProgram = (args: string[]): Promise<number> => runCommands([addAnalyze], args);
