// Loaded before the command, to report its peak resident memory when it ends.
const { existsSync, readFileSync, writeSync } = process.getBuiltinModule("node:fs");
const { isMainThread } = process.getBuiltinModule("node:worker_threads");

const STATUS = "/proc/self/status";

// On Linux, maxRSS starts from the size of the parent process, and VmHWM does not.
const peakKibibytes = () =>
  existsSync(STATUS)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1]
    : process.resourceUsage().maxRSS;

if (isMainThread) process.on("exit", () => writeSync(2, `peak bytes ${1024 * peakKibibytes()}\n`));
