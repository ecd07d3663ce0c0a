import { addAnalyze } from "./commands/analyze.js";
import { addApp } from "./commands/app.js";
import { addCalibrate } from "./commands/calibrate.js";
import { addCapital } from "./commands/capital.js";
import { addCompare } from "./commands/compare.js";
import { addExplain } from "./commands/explain.js";
import { addOptimize } from "./commands/optimize.js";
import { addPrice } from "./commands/price.js";
import { addReport } from "./commands/report.js";
import { addStress } from "./commands/stress.js";
import { addWhatIf } from "./commands/what-if.js";
import { addWorker } from "./commands/worker.js";
import { runCommands } from "./run-commands.js";

export const COMMANDS = [
  addAnalyze,
  addApp,
  addCapital,
  addStress,
  addExplain,
  addWhatIf,
  addPrice,
  addCompare,
  addOptimize,
  addReport,
  addCalibrate,
  addWorker,
];

export const runProgram = (args: string[]): Promise<number> => runCommands(COMMANDS, args);
