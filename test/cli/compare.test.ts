import { expect, test } from "vitest";
import { command, scratch, start } from "./command.js";

const BOOK = "id,count,ead,pd,lgd\nShops,100,1,0.01,1\nGiant,1,100,0.002,1\n";

const run = (...flags: string[]) =>
  start(process.execPath, [command, "compare", "book.csv", "--tolerance", "0.05", ...flags], {
    cwd: scratch({ "book.csv": BOOK }),
  }).ended;

test("it prints a table for each level, and a warning about the input only once", async () => {
  const { status, stdout, stderr } = await run("--level", "0.99", "--level", "0.999");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^The most exact method here is convolution\./);
  expect(stdout.match(/^saddlepoint /gm)).toHaveLength(2);
  expect(stdout).toMatch(/^Basel's IRB capital/m);
  expect(stderr.match(/Basel's formula/g)).toHaveLength(1);
  expect(stderr).toMatch(/^warning: pykhtin: /m);
});

test("--json gives each method's whole analysis", async () => {
  const { methods } = JSON.parse((await run("--json")).stdout);
  expect(methods).toHaveLength(8);
  for (const { analysis } of methods) expect(analysis.expectedLoss).toBeCloseTo(1.2, 12);
});

test("each method's figures come as it ends, before the tables", async () => {
  // Plain Monte Carlo is the first to end, and the others take long enough to interrupt.
  const { child, ended } = start(process.execPath, [command, "compare", "book.csv", "--scenarios", "2e6"], {
    cwd: scratch({ "book.csv": BOOK }),
  });
  child.stderr.once("data", () => child.kill("SIGINT"));
  const { stdout, stderr } = await ended;
  expect(stderr).toMatch(/^monte-carlo took [\d.]+ s\. At 99\.9%: VaR [\d.]+ and ES [\d.]+\.\n/);
  expect(stdout).toBe("");
});

test("it says that Basel's capital is for corporates, and which flags had no effect", async () => {
  const { stdout, stderr } = await run(
    "--method",
    "saddlepoint",
    "--by",
    "id",
    "--method",
    "pykhtin",
    "--set",
    "maturity=9",
  );
  expect(stdout).toMatch(/^Basel's IRB capital.*corporate/m);
  expect(stderr.match(/takes one value/g)).toHaveLength(1);
  for (const part of [
    "--method takes one value",
    "whichever --method",
    "--json for contributions",
    "basel: maturity",
  ])
    expect(stderr).toContain(part);
});
