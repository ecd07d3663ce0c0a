import { createHash } from "node:crypto";
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { encodeMessage } from "../../src/run/node/cluster/codec.js";
import { command, manifest, root, scratch, start } from "../cli/command.js";
import { book, built, factors, inlineBytes, job } from "./support/jobs.js";
import { eventually, SECRET, startRedis, startWorker } from "./support/redis.js";

const { analyze, compare } = await built("index");
const { connectCluster } = await built("bullmq");

const endless = { ...job, tolerance: undefined, scenarios: 1e10 };

async function connect(url: string, options?: object) {
  const executor = await connectCluster(url, options);
  onTestFinished(() => executor.close());
  return executor;
}

function startCommand(args: string[], asked: object = job) {
  const cwd = scratch({ "job.json": JSON.stringify(asked) });
  return start(process.execPath, [command, ...args], { cwd });
}

/** Runs a job that would not end, and gives its outcome once a worker has answered a simulation's task. */
async function underWay(executor, signal?: AbortSignal): Promise<{ failure: Promise<Error> }> {
  return new Promise((resolve, reject) => {
    const onProgress = ({ scenarios }) => scenarios > 0 && resolve({ failure });
    const failure = analyze(endless, { executor, signal, onProgress }).catch((error) => error);
    failure.then(reject);
  });
}

/** The executor, with `change` in place of each call that runs a task. */
const intercepted = (executor, change) => ({
  concurrency: executor.concurrency,
  async prepare(kernel, signal) {
    const run = await executor.prepare(kernel, signal);
    return (task) => change(run, task);
  },
});

test("library and command give the inline bytes, jobs share workers, and nothing of them stays", async () => {
  const redis = await startRedis();
  const workers = await Promise.all([startWorker(redis.url), startWorker(redis.url, { threads: 2 })]);
  const executor = await connect(redis.url);
  expect(executor.concurrency).toBe(3 * 3);
  const small = { portfolio: book(40), model: { factors: { ...factors, correlation: 1 } }, scenarios: 5000 };

  const [analysis, comparison, printed] = await Promise.all([
    analyze(job, { executor }),
    compare(small, { executor }),
    startCommand(["analyze", "job.json", "--json", "--redis", redis.url]).ended,
  ]);
  const inline = await inlineBytes();
  expect(JSON.stringify(analysis)).toBe(inline);
  expect(JSON.stringify(JSON.parse(printed.stdout))).toBe(inline);
  const analyses = ({ methods }) => methods.map((method) => method.analysis);
  expect(analyses(comparison)).toEqual(analyses(await compare(small, { threads: 1 })));

  await executor.close();
  await eventually(async () => expect(await redis.jobKeys()).toEqual([]));
  for (const { stop } of workers) {
    const { signal, stderr } = await stop();
    expect(signal).toBe("SIGTERM");
    expect(stderr).toMatch(/^Worker \S+ is ready on redis:\/\/127\.0\.0\.1:\d+\. Threads: \d\.\n$/);
  }
  expect(await redis.client.exists("credit-tail:workers")).toBe(0);
  for (const key of await redis.client.keys("*")) expect(await redis.client.pttl(key), key).not.toBe(-1);
});

test("the book crosses the network once to Redis and once to a worker, however many tasks and threads", async () => {
  const redis = await startRedis();
  await startWorker(redis.url, { threads: 2 });
  const cluster = await connect(redis.url);
  const arrays = new Map<string, number>();
  let [tasks, messageBytes] = [0, 0];
  // The first task gets a set-up of its own, which holds the same book as that of the others.
  const executor = {
    concurrency: cluster.concurrency,
    async prepare({ kernel, setup }, signal) {
      for (const field of Object.values<any>(setup))
        if (field.byteLength) arrays.set(field.constructor.name + field.join(), field.byteLength);
      const runs = await Promise.all(
        [0, 1].map((twin) => cluster.prepare({ kernel, setup: { ...setup, twin } }, signal)),
      );
      return async (task) => {
        const answer = await runs[Math.min(tasks++, 1)](task);
        messageBytes += encodeMessage(task).length + encodeMessage(answer).length;
        return answer;
      };
    },
  };
  const traffic = () => Promise.all(["input", "output"].map((way) => redis.figure(`total_net_${way}_bytes`)));

  const before = await traffic();
  await analyze(
    { portfolio: book(50_000), model: { factors }, method: "importance-sampling", scenarios: 2000 },
    { executor },
  );
  const after = await traffic();
  const bookBytes = [...arrays.values()].reduce((sum, bytes) => sum + bytes, 0);
  expect(tasks).toBeGreaterThan(5);
  for (const way of [0, 1]) {
    const copies = (after[way] - before[way] - messageBytes) / bookBytes;
    expect(copies).toBeGreaterThan(0.9);
    expect(copies).toBeLessThan(1.3);
  }
});

test("when one of two workers is killed holding tasks, the other takes them and the bytes are the same", async () => {
  const redis = await startRedis();
  const doomed = await startWorker(redis.url);
  const result = analyze(job, { executor: await connect(redis.url) });
  // The only worker is frozen at a moment when it has answered some tasks and holds another.
  await eventually(async () => {
    doomed.child.kill("SIGSTOP");
    const hasAnswered = (await redis.figure("cmdstat_rpush:calls")) > 2;
    if (hasAnswered && (await redis.client.keys("*:lock")).length > 1) return;
    doomed.child.kill("SIGCONT");
    throw new Error("It holds no task yet.");
  });
  await startWorker(redis.url);
  await doomed.stop("SIGKILL");
  const [events] = await redis.client.keys("*:events");
  const stalled = eventually(async () =>
    expect((await redis.client.xrange(events, "-", "+")).flat(2)).toContain("stalled"),
  );

  expect(JSON.stringify(await result)).toBe(await inlineBytes());
  await stalled;
});

test("a task that is answered twice counts once", async () => {
  const redis = await startRedis();
  await startWorker(redis.url);
  let repeats = 0;
  // After every answer comes another to task number 1, as from a stalled worker that woke, but with other figures.
  const executor = intercepted(await connect(redis.url), async (run, task) => {
    const answer = await run(task);
    const [key] = await redis.client.keys("*:setups");
    const second = Buffer.concat([Buffer.from([1, 0, 0, 0, 0, 0]), encodeMessage({ scenarios: 1 })]);
    repeats += Math.sign(await redis.client.rpush(key.replace("setups", "answers"), second));
    return answer;
  });
  expect(JSON.stringify(await analyze(job, { executor }))).toBe(await inlineBytes());
  expect(repeats).toBeGreaterThan(5);
});

test("a task that always fails is tried three times, fails its job, and spares the worker", async () => {
  const redis = await startRedis();
  await startWorker(redis.url);
  const executor = await connect(redis.url);
  const ending = new AbortController();
  const run = await executor.prepare({ kernel: "no such kernel", setup: {} }, ending.signal);
  await expect(run({})).rejects.toThrow(/A task failed on the workers.*no such kernel/);
  const [key] = await redis.client.keys("*:tasks-*-1");
  expect(await redis.client.hget(key, "atm")).toBe("3");
  ending.abort();
  await executor.close();
  expect(await redis.jobKeys()).toEqual([]);
  expect(JSON.stringify(await analyze(job, { executor }))).toBe(await inlineBytes());
});

test("cancelling, or Ctrl-C, removes the job's keys and tasks", async () => {
  const redis = await startRedis();
  await startWorker(redis.url);
  const controller = new AbortController();
  const { failure } = await underWay(await connect(redis.url), controller.signal);
  controller.abort();
  expect((await failure).name).toBe("AbortError");
  await eventually(async () => expect(await redis.jobKeys()).toEqual([]));

  const { child, ended } = startCommand(["analyze", "job.json", "--redis", redis.url], endless);
  await eventually(async () => expect((await redis.jobKeys()).length).toBeGreaterThan(5));
  // Were the caller killed outright, the book would still expire.
  expect(await redis.client.ttl((await redis.client.keys("*:setups"))[0])).toBeGreaterThan(0);
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ signal: "SIGINT", stderr: "" });
  await eventually(async () => expect(await redis.jobKeys()).toEqual([]));
});

test("with no worker, or only workers of another number or other kernels, the job fails and says so", async () => {
  const redis = await startRedis();
  const executor = await connect(redis.url, { timeout: 1000 });
  await expect(analyze(job, { executor })).rejects.toThrow(
    `came to Redis at ${redis.shown} in 1 s. Start one with: credit-tail worker --redis URL`,
  );

  const kernels = readFileSync(join(root, "build/kernels.wasm"));
  const digest = createHash("sha256").update(kernels).digest("hex");
  for (const [from, to] of [
    [`="${manifest.version}"`, '="0.0.0"'],
    [digest, [...digest].reverse().join("")],
  ]) {
    const folder = scratch();
    const program = join(folder, "cli.cjs");
    for (const name of readdirSync(join(root, "dist")).filter((name) => name.endsWith(".cjs"))) {
      writeFileSync(join(folder, name), readFileSync(join(root, "dist", name), "utf8").replace(from, to));
    }
    writeFileSync(join(folder, "kernels.wasm"), kernels);
    symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));
    symlinkSync(join(root, "dist/embedded"), join(folder, "embedded"));
    await startWorker(redis.url, { program });
  }
  const { message } = await analyze(job, { executor }).catch((error) => error);
  const [own, older, rebuilt] = [...message.matchAll(/([\d.]+)\+(\w{12})/g)].map((match) => match.slice(1));
  expect(message).toContain("are refused");
  expect(older).toEqual(["0.0.0", own[1]]);
  expect(rebuilt[0]).toBe(own[0]);
  expect(rebuilt[1]).not.toBe(own[1]);
});

test("a job fails when its last worker leaves, its keys are flushed, or Redis freezes", async () => {
  const redis = await startRedis();
  const executor = await connect(redis.url, { timeout: 2000 });
  const first = await startWorker(redis.url);
  const deserted = await underWay(executor);
  await first.stop();
  expect((await deserted.failure).message).toContain("No worker of version");

  await startWorker(redis.url);
  const flushed = await underWay(executor);
  await redis.client.flushall();
  expect((await flushed.failure).message).toContain("has lost the job's keys");

  const frozen = await underWay(await connect(redis.url, { timeout: 3000 }));
  redis.child.kill("SIGSTOP");
  expect((await frozen.failure).message).toContain("no answer in 3 s");
  await expect(connectCluster(redis.url, { timeout: 1000 })).rejects.toThrow("no answer in 1 s");
});

test("a restart of Redis fails the running job, and the same worker and executor serve the next", async () => {
  const redis = await startRedis();
  const worker = await startWorker(redis.url);
  const executor = await connect(redis.url);
  const { failure } = await underWay(executor);
  await redis.stop("SIGKILL");
  expect((await failure).message).toContain(`Redis at ${redis.shown} failed during the job`);

  const again = await startRedis(redis.port);
  expect(JSON.stringify(await analyze(job, { executor }))).toBe(await inlineBytes());
  expect(worker.written()).toMatch(/Lost Redis[^]*is back/);

  await again.stop("SIGKILL");
  const { signal, stderr } = await worker.stop();
  expect(signal).toBe("SIGTERM");
  expect(stderr).not.toContain(SECRET);
});

test("a wrong password, a wrong database or a missing Redis is named at once, and the password never", async () => {
  const redis = await startRedis();
  async function expectFailure(url: string, reason: RegExp) {
    for (const args of [["worker"], ["analyze", "job.json"]]) {
      const { status, stdout, stderr } = await startCommand([...args, "--redis", url]).ended;
      expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
      expect(stderr).toContain(`error: Cannot connect to Redis at ${redis.shown}`);
      expect(stderr).toMatch(reason);
      expect(stderr).not.toContain(SECRET);
    }
    const error = await connectCluster(url).catch((error) => error);
    expect(inspect(error, { depth: null, showHidden: true })).not.toContain(SECRET);
  }
  await expectFailure(redis.url.replace(SECRET, `${SECRET}-wrong`), /WRONGPASS/);
  await expectFailure(`${redis.url}/99`, /out of range/);
  await redis.stop();
  await expectFailure(redis.url, /ECONNREFUSED/);

  for (const args of [
    ["worker", `--reddis=${redis.url}`, "--redis", redis.url],
    ["analyze", redis.url],
    ["analyze", "job.json", "--threads", redis.url],
    ["analyze", "job.json", "--threads", "2", "--redis", redis.url],
    ["analyze", "job.json", "--redis", decodeURIComponent(redis.url)],
    ["worker"],
  ]) {
    const { status, stderr } = await startCommand(args).ended;
    expect(status, stderr).toBe(2);
    expect(stderr).not.toContain(SECRET);
  }
});
