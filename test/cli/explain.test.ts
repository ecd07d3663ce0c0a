import { expect, test } from "vitest";
import { command, scratch, start } from "./command.js";

const files = {
  "march.csv":
    "id,Balance,pd,lgd,rho,rating,desk,maturity\na,100,,1,0.2,A,x,2030-01-31\nb,50,,1,0.2,A,y,2031-01-31\n",
  "june.csv":
    "id,Balance,pd,lgd,rho,rating,desk,maturity\na,200,,1,0.2,A,x,2030-01-31\nc,30,,1,0.2,A,y,2031-01-31\n",
  "new.json": JSON.stringify({ pdByRating: { A: 0.02 } }),
  "old.json": JSON.stringify({ pdByRating: { A: 0.01 } }),
  "march.json": JSON.stringify({ portfolio: "march.csv", model: { pdByRating: { A: 0.01 } } }),
};
const LATER = ["explain", "june.csv", "--column", "ead=Balance", "--model", "new.json", "--level", "0.99"];
const run = (...args: string[]) =>
  start(process.execPath, [command, ...LATER, ...args], { cwd: scratch(files) }).ended;

test.each([
  ["a book takes the later model", ["march.csv"], [-1, 2, 0, 0, 0, 0.6]],
  [
    "--before-model gives a book its own",
    ["march.csv", "--before-model", "old.json"],
    [-0.5, 1, 0, 0, 2, 0.6],
  ],
  ["a job file keeps its own", ["march.json"], [-0.5, 1, 0, 0, 2, 0.6]],
])("the earlier file is read with the same flags, and %s", async (_, args, losses) => {
  const { steps, level } = JSON.parse((await run("--json", "--before", ...args)).stdout);
  expect(level).toBe(0.99);
  expect(steps.map(({ expectedLoss }) => expectedLoss)).toEqual(
    losses.map((loss) => expect.closeTo(loss, 9)),
  );
});

test("the tables show the steps, and the segments", async () => {
  const { stdout } = await run("--before", "march.csv", "--by", "desk");
  expect(stdout).toMatch(/^Exits +1 +-50/m);
  expect(stdout).toMatch(/^desk +Before +Exits/m);
});

test("the later date is not taken for the earlier", async () => {
  const { status, stderr } = await run("--before", "march.csv", "--as-of", "2026-06-30");
  expect([status, stderr]).toEqual([2, expect.stringContaining("--before-as-of")]);
});
