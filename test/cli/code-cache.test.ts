import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command, scratch, start } from "./command.js";

/** The real launcher, beside a program that only prints a word. */
function installed() {
  const folder = scratch();
  cpSync(command, join(folder, "cli.cjs"));
  const install = (word: string) =>
    writeFileSync(
      join(folder, "program.cjs"),
      `module.exports = { runProgram: async () => (console.log("${word}"), 0) };`,
    );
  const run = async (env = {}, args: string[] = []) => {
    const options = { env: { XDG_CACHE_HOME: folder, ...env } };
    const { status, stdout, stderr } = await start(
      process.execPath,
      [join(folder, "cli.cjs"), ...args],
      options,
    ).ended;
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return stdout.trim();
  };
  install("one");
  return { folder, install, run, cache: join(folder, "credit-tail", "program.cjs.bin") };
}

test("the cache is used again, but never for another program, even of the same length", async () => {
  const { install, run, cache } = installed();
  expect(await run()).toBe("one");
  const { ino, mode } = statSync(cache);
  expect(mode & 0o077).toBe(0);
  expect(await run()).toBe("one");
  expect(statSync(cache).ino).toBe(ino);
  install("two");
  expect(await run()).toBe("two");
});

test("a cache that is cut short, or that others may write, is replaced", async () => {
  const { run, cache } = installed();
  await run();
  const whole = readFileSync(cache);
  writeFileSync(cache, whole.subarray(0, -100));
  expect(await run()).toBe("one");
  expect(statSync(cache).size).toBe(whole.length);
  chmodSync(cache, 0o666);
  await run();
  expect(statSync(cache).mode & 0o077).toBe(0);
});

test("without a private folder to write in, or when told not to, the command keeps no cache and says nothing", async () => {
  const { folder, run, cache } = installed();
  const blocked = scratch({ "credit-tail": "a file in the folder's place" });
  const shared = scratch();
  chmodSync(shared, 0o777);
  const homes = [blocked, shared, join(folder, "absent"), ""].map((XDG_CACHE_HOME) => ({ XDG_CACHE_HOME }));
  const runs = [...homes, { NODE_DISABLE_COMPILE_CACHE: "1" }].map((env) => run(env));
  expect(new Set(await Promise.all([...runs, run({}, ["--help"])]))).toEqual(new Set(["one"]));
  expect(readdirSync(shared)).toEqual([]);
  expect(existsSync(cache)).toBe(false);
});
