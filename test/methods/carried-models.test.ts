import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { METHOD_NAMES } from "../../src/job/method-names.js";
import { analyzeSoundly, METHODS as SIMULATIONS } from "../support/checks.js";
import { MODEL_JOBS } from "../support/model-jobs.js";

const page = readFileSync(new URL("../../docs/reference/methods.md", import.meta.url), "utf8");
const [header, , ...lines] = /^\| Model .*?\n\n/ms
  .exec(page)[0]
  .trim()
  .split("\n")
  .map((line) =>
    line
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
const methods = header.slice(1).map((cell) => cell.replaceAll("`", ""));

test("the table has every method and every model", () => {
  expect(["auto", ...methods].sort()).toEqual([...METHOD_NAMES].sort());
  expect(lines.map(([model]) => model)).toEqual(Object.keys(MODEL_JOBS));
});

test.each(lines)(
  "%s is carried by the methods that the table names, and refused by the rest",
  async (model, ...cells) => {
    for (const [column, method] of methods.entries()) {
      const effort = SIMULATIONS.includes(method) ? { scenarios: 500 } : { tolerance: 0.1 };
      const run = analyzeSoundly({ ...MODEL_JOBS[model], method, levels: [0.99], ...effort });
      if (cells[column] === "yes") await expect(run).resolves.toMatchObject({ method });
      else await expect(run, method).rejects.toMatchObject({ code: "unsuitable-method" });
    }
  },
);
