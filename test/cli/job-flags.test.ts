import { expect, test } from "vitest";
import { applyFlags } from "../../src/cli/job-flags.js";

const tuned = { type: "importance-sampling", option: 1 };

test.each([
  [{ tolerance: 0.1 }, { scenarios: 5 }, { scenarios: 5 }],
  [{ scenarios: 5 }, { tolerance: 0.1 }, { tolerance: 0.1 }],
  [
    { seed: 3, levels: [0.9] },
    { seed: 0, level: [0.95] },
    { seed: 0, levels: [0.95] },
  ],
  [{ method: tuned }, { method: "monte-carlo" }, { method: "monte-carlo" }],
  [{ method: tuned }, { method: "importance-sampling" }, { method: tuned }],
  [{ contributions: false }, { contributions: true }, { contributions: true }],
  [{ contributions: { by: "a" } }, { contributions: true }, { contributions: { by: "a" } }],
  [{}, { by: ["b"] }, { contributions: { by: "b" } }],
  [{}, { by: ["b", "a"] }, { contributions: { by: ["b", "a"] } }],
  [{ contributions: { level: 0.9, by: "a" } }, { by: ["b"] }, { contributions: { level: 0.9, by: "b" } }],
  [{ seed: 3 }, { threads: 2 }, { seed: 3 }],
])("the job %j with the flags %j is %j", (job, flags, expected) => {
  expect(applyFlags(job, flags)).toStrictEqual(expected);
});
