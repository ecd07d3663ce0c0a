// Usage: node bench/cluster.mjs, after a build. It starts a redis-server and one worker of its own.
// It counts what a task costs each party, which says how many threads one caller and one Redis can keep busy.
import { Redis } from "ioredis";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";
import { analyze } from "credit-tail";
import { connectCluster } from "credit-tail/bullmq";
import { makeBook } from "./books.mjs";

const JOBS = [
  ["10,000 obligors", { ...makeBook("scored", 10_000), scenarios: 1_000_000 }],
  ["100,000 obligors", { ...makeBook("scored", 100_000), scenarios: 100_000 }],
];

const children = [];
process.on("exit", () => children.forEach((child) => child.kill()));

/** Starts a program, and waits until it writes `sign`. */
function serve(program, args, sign) {
  const child = spawn(program, args, { cwd: tmpdir() });
  children.push(child);
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("exit", () => reject(new Error(`${program} ended.`)));
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => text.includes(sign) && resolve());
  });
}

const probe = createServer().listen(0, "127.0.0.1");
await once(probe, "listening");
const { port } = probe.address();
await once(probe.close(), "close");
const url = `redis://127.0.0.1:${port}`;
await serve("redis-server", ["--bind", "127.0.0.1", "--port", port, "--save", ""], "Ready to accept");
const command = fileURLToPath(new URL("../dist/cli.cjs", import.meta.url));
await serve(process.execPath, [command, "worker", "--redis", url, "--threads", "1"], "is ready");
const redis = new Redis(url);
const executor = await connectCluster(url);

const processorMilliseconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;

async function meters() {
  const info = await redis.info("all");
  const figure = (name) => Number(info.match(`${name}[:=]([\\d.]+)`)?.[1] ?? 0);
  return {
    tasks: figure("cmdstat_rpush:calls"),
    caller: processorMilliseconds(),
    redis: 1000 * (figure("used_cpu_sys") + figure("used_cpu_user")),
    sent: figure("total_net_input_bytes"),
  };
}

console.log("Processor time and traffic for each task of importance sampling, on invented books:");
const rows = {};
for (const [name, book] of JOBS) {
  // After a run to warm up, the difference between two lengths leaves out what is done once, such as sending the book.

  const spent = [];
  for (const share of [0.01, 0.01, 1]) {
    const job = { ...book, method: "importance-sampling", scenarios: share * book.scenarios };
    const start = processorMilliseconds();
    await analyze(job, { threads: 1 });
    const inline = processorMilliseconds() - start;
    const before = await meters();
    await analyze(job, { executor });
    const after = await meters();
    spent.push({
      inline,
      ...Object.fromEntries(Object.keys(after).map((key) => [key, after[key] - before[key]])),
    });
  }
  const [, short, long] = spent;
  const each = (key) => (long[key] - short[key]) / (long.tasks - short.tasks);
  const rounded = (value) => Number(value.toPrecision(2));
  rows[name] = {
    tasks: long.tasks,
    "work, ms": rounded(each("inline")),
    "caller, ms": rounded(each("caller")),
    "Redis, ms": rounded(each("redis")),
    "sent to Redis, kB": rounded(each("sent") / 1000),
    "threads kept busy": Math.round(each("inline") / Math.max(each("caller"), each("redis"))),
  };
}
console.table(rows);
process.exit();
