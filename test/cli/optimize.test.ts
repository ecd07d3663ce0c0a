import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command, root, scratch, start } from "./command.js";

const BOOK = `id,region,count,ead,pd,lgd,rho,return
=Safe,North,100,1,0.001,0.5,0.2,0.01
Fair,South,100,1,0.01,0.5,0.2,0.02
Bold,South,100,1,0.1,0.5,0.2,0.03
`;

const run = (cwd: string, ...flags: string[]) =>
  start(process.execPath, [command, "optimize", "book.csv", "--scenarios", "2000", ...flags], { cwd }).ended;

test("it prints before and after, and writes the weights", async () => {
  const cwd = scratch({ "book.csv": BOOK });
  const { stdout } = await run(cwd, "--by", "id", "--bound", "region=North=:0.5", "--out", "weights.csv");
  expect(stdout).toMatch(/^Expected return +2.00% +1.50% +-25.0%$/m);
  expect(stdout).toMatch(/^Bold +33.3% +0.0%/m);
  expect(readFileSync(join(cwd, "weights.csv"), "utf8")).toMatch(
    /^id,share,exposure\n'=Safe,0.5,150\nFair,0.5,150\nBold,0,0\n$/,
  );
});

test("a bound that cannot be read is bad input", async () => {
  const { status, stderr } = await run(scratch({ "book.csv": BOOK }), "--bound", "region=0.3");
  expect([status, stderr]).toEqual([2, expect.stringContaining("region=:0.3")]);
});

test("the subpath finds HiGHS from CommonJS", async () => {
  const script = `require("credit-tail/optimize")
    .optimize({ portfolio: [{ ead: 1, pd: 0.1, lgd: 1 }], optimize: { maximumShare: 1 }, scenarios: 200 })
    .then(({ weights }) => console.log(weights[0].share))`;
  expect((await start(process.execPath, ["-e", script], { cwd: root }).ended).stdout).toBe("1\n");
});
