#!/usr/bin/env node
import { join } from "node:path";
import { loadCached } from "./code-cache.js";
import type * as Program from "./program.js";

const args = process.argv.slice(2);
// `analyze` is a file of its own, so that it starts without reading the other commands.
const script = join(__dirname, args[0] === "analyze" ? "analyze.cjs" : "program.cjs");
const { exports: program, save } = loadCached<Pick<typeof Program, "runProgram">>(script);

void program.runProgram(args).then((status) => {
  process.exitCode = status;
  // A run that only helps, or fails, has compiled little of what the next will need.
  if (status === 0 && !args.some((word) => /^(-[hV]|--help|--version|help)$/.test(word))) save();
});
