import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const local = (path) => fileURLToPath(new URL(path, import.meta.url));
const manifest = JSON.parse(readFileSync(local("../package.json"), "utf8"));
const COMMAND = local(`../${manifest.bin["credit-tail"]}`);

/** Extra certificates can double the time that any Node process takes to start. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Runs a program to its end. `seconds` is the wall time of the whole process. */
export function timeProcess(program, args) {
  const start = performance.now();
  const run = spawnSync(program, args.map(String), { encoding: "utf8", maxBuffer: 2 ** 30, env });
  const seconds = (performance.now() - start) / 1000;
  if (run.status !== 0) throw new Error(`${program} ${args.join(" ")} failed: ${run.error ?? run.stderr}`);
  return { seconds, stdout: run.stdout, stderr: run.stderr };
}

/** Times `credit-tail analyze JOB --json` with `{ flag: value }`, on one thread unless the flags say otherwise. */
export function timeAnalyze(job, flags) {
  const { seconds, stdout } = timeProcess(process.execPath, [
    COMMAND,
    ...commandArgs("analyze", job, flags),
    "--json",
  ]);
  return { seconds, analysis: JSON.parse(stdout) };
}

/** The time and the peak resident memory of `credit-tail analyze JOB`, its threads included. */
export const weighAnalyze = (job, flags) => weigh(commandArgs("analyze", job, flags));

/** The same of any subcommand, with its `result`. */
export function weighCommand(command, job, flags) {
  const { stdout, ...weighed } = weigh([...commandArgs(command, job, flags), "--json"]);
  return { ...weighed, result: JSON.parse(stdout) };
}

const weigh = (args) => weighNode([COMMAND, ...args]);

/** The same of Node with any arguments, and what it printed. */
export function weighNode(args) {
  const { seconds, stdout, stderr } = timeProcess(process.execPath, [
    "--require",
    local("peak-memory.cjs"),
    ...args,
  ]);
  return { seconds, stdout, megabytes: Number(/^peak bytes (\d+)$/m.exec(stderr)[1]) / 1e6 };
}

const commandArgs = (command, job, flags) => [
  command,
  job,
  ...Object.entries({ threads: 1, ...flags }).flatMap(([name, value]) => [`--${name}`, value]),
];

/** Of several calls of `run(attempt)`, counted from 1, the one with the median `seconds`; `runs` holds them all. */
export const medianRun = (attempts, run) => medianRuns(attempts, { run }).run;

/** The same for each of `contenders`. They take turns, so that a machine whose speed drifts favours none. */
export function medianRuns(attempts, contenders) {
  const rounds = Array.from({ length: attempts }, (_, i) =>
    Object.values(contenders).map((run) => run(i + 1)),
  );
  return Object.fromEntries(
    Object.keys(contenders).map((name, place) => {
      const runs = rounds.map((round) => round[place]).sort((a, b) => a.seconds - b.seconds);
      return [name, { ...runs[Math.floor(attempts / 2)], runs }];
    }),
  );
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Half the 95% interval of an entry of `risk`, as a share of its expected shortfall. */
export const precision = ({ expectedShortfall, expectedShortfallInterval: [low, high] }) =>
  (high - low) / 2 / expectedShortfall;
