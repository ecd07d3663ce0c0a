// Runs every `*.case.json` below this folder. A case has a `job`, whose `portfolio` may be a path beside it, and either
// `refuses` (patterns that the message must match) or `expect` (a `path` into the result, with its `low` and `high`).
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyze, CreditTailError, readPortfolio } from "../../src/index.js";
import { capitalBridge, explainChange, reverseStress, stressTest } from "../../src/manage/index.js";
import { optimize } from "../../src/optimize/index.js";
import { readCase } from "../support/books.js";
import { analyzeSoundly } from "../support/checks.js";

const here = new URL(".", import.meta.url);
const paths = readdirSync(here, { recursive: true }).filter((path) => path.endsWith(".case.json"));

/** `risk/0/valueAtRisk` indexes, and `rows/#acme` picks by id. */
const figureAt = (result, path) =>
  path
    .split("/")
    .reduce((part, key) => (key[0] === "#" ? part.find(({ id }) => `#${id}` === key) : part[key]), result);

async function withPortfolio(job, path) {
  if (typeof job.portfolio !== "string") return job;
  return {
    ...job,
    portfolio: await readPortfolio(readFileSync(new URL(job.portfolio, new URL(path, here)))),
  };
}

/** What each command calls, given a case's `args`, which are a flag and its value, and its `files`. */
const COMMANDS = {
  analyze: (job) => analyzeSoundly(job),
  optimize: (job) => optimize(job),
  capital: (job, [, by] = []) => capitalBridge(job, { by }),
  explain: (job, [, before], files) => explainChange(files[before], job),
  stress: (job, [flag, value], files) =>
    flag === "--reverse" ? reverseStress(job, { loss: Number(value) }) : stressTest(job, files[value]),
};

test.each(paths.sort())("%s holds", async (path) => {
  const { job, command = "analyze", args, files, refuses, warns, expect: ranges } = readCase(path);
  if (refuses) {
    const error = await withPortfolio(job, path)
      .then(command === "optimize" ? optimize : analyze)
      .catch((error) => error);
    expect(error).toBeInstanceOf(CreditTailError);
    for (const pattern of refuses) expect(error.message).toMatch(new RegExp(pattern, "i"));
    return;
  }
  const result = await COMMANDS[command](await withPortfolio(job, path), args, files);
  if (warns) expect(result.warnings).not.toEqual([]);
  for (const { path, low, high } of ranges) {
    expect(figureAt(result, path), path).toBeGreaterThanOrEqual(low);
    expect(figureAt(result, path), path).toBeLessThanOrEqual(high);
  }
});
