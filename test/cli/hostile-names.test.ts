import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { table } from "../../src/cli/format/table.js";
import { command, scratch, start } from "./command.js";

const NAMES = ["=1+1", "@sum", "\uff1d1", "a\u001b[2Jb", "c\u009b2Jd\u202e"];
const FILES = {
  "book.csv": `id,count,ead,pd,lgd,rho,return\n${NAMES.map((id, row) => `${id},20,1,0.0${row + 1},0.5,0.2,0.0${row + 1}\n`).join("")}`,
  "matrix.csv": `name,${NAMES[3]},${NAMES[4]}\n${NAMES[3]},1,0.5\n${NAMES[4]},0.5,1\n`,
};
const STEERING = /(?!\n)[\p{Cc}\u202e]/u;
const QUICK = "--scenarios 1000 --level 0.9 --threads 1";

const run = (line: string, cwd: string, options = {}) =>
  start(process.execPath, [command, ...line.split(" ")], { cwd, ...options }).ended;

test.each(["analyze book.csv", "optimize book.csv --minimize variance --frontier --points 2"])(
  "%s neither steers the terminal nor writes a formula",
  async (line) => {
    const folder = scratch(FILES);
    const { status, stdout, stderr } = await run(`${line} ${QUICK} --out out.csv`, folder);
    expect(status, stderr).toBe(0);
    expect(stdout).toContain("a\\u001b[2Jb");
    expect(stdout + stderr).not.toMatch(STEERING);
    const cells = readFileSync(join(folder, "out.csv"), "utf8").split(/[,\n]/);
    for (const name of NAMES.slice(0, 3)) {
      expect(cells).toContain(`'${name}`);
      expect(cells).not.toContain(name);
    }
  },
);

test("calibrate does not steer the terminal", async () => {
  const { status, stdout, stderr } = await run("calibrate nearest-correlation matrix.csv", scratch(FILES));
  expect(status, stderr).toBe(0);
  expect(stdout).toContain("a\\u001b[2Jb");
  expect(stdout + stderr).not.toMatch(STEERING);
});

test("no cell of a table steers it", () => {
  expect(table(["a", NAMES[3]], [[NAMES[4], NAMES[3]]]).join("\n")).not.toMatch(STEERING);
});

test("the file on standard input is not written over", async () => {
  const folder = scratch({ ...FILES, "piped.csv": "kept" });
  const input = openSync(join(folder, "piped.csv"), "r");
  const { status, stderr } = await run("analyze book.csv --out piped.csv", folder, {
    stdio: [input, "pipe", "pipe"],
  });
  closeSync(input);
  expect([status, readFileSync(join(folder, "piped.csv"), "utf8")]).toEqual([2, "kept"]);
  expect(stderr).toContain("it is the input");
});
