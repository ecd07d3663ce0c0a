import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { METHOD_NAMES } from "../../src/job/method-names.js";
import { analyzeSoundly, METHODS as SIMULATIONS } from "../support/checks.js";
import { MODEL_JOBS } from "../support/model-jobs.js";

const page = readFileSync(new URL("../../docs/reference/methods.md", import.meta.url), "utf8");
const methods = METHOD_NAMES.filter((name) => name !== "auto");

/** By model, in lower case: the methods that the page says carry it, as in "- **All but `pykhtin`:** Student t; ...". */
const carriers = new Map(
  [...page.matchAll(/^- \*\*(Every|All but|Only)(.*):\*\* (.*(?:\n {2}.*)*)\.$/gm)].flatMap(
    ([, kind, named, list]) => {
      const carrying = methods.filter((method) => named.includes(`\`${method}\``) === (kind === "Only"));
      return list
        .replace(/\s+/g, " ")
        .toLowerCase()
        .split("; ")
        .map((model) => [model, carrying] as const);
    },
  ),
);
const models = Object.keys(MODEL_JOBS);

test("the page has every model", () => {
  expect([...carriers.keys()].sort()).toEqual(models.map((model) => model.toLowerCase()).sort());
});

test.each(models)(
  "%s is carried by the methods that the page names, and refused by the rest",
  async (model) => {
    for (const method of methods) {
      const effort = SIMULATIONS.includes(method) ? { scenarios: 500 } : { tolerance: 0.1 };
      const run = analyzeSoundly({ ...MODEL_JOBS[model], method, levels: [0.99], ...effort });
      if (carriers.get(model.toLowerCase()).includes(method))
        await expect(run).resolves.toMatchObject({ method });
      else await expect(run, method).rejects.toMatchObject({ code: "unsuitable-method" });
    }
  },
);
