import { expect } from "vitest";
import { analyze } from "../../src/index.js";
import { whatIf } from "../../src/manage/index.js";

/** `whatIf`, and whether it answered from what was stored: the stages of a call show any new run. */
export async function quoted(prepared, changes, options = {}) {
  const stages = new Set();
  const result = await whatIf(prepared, changes, {
    ...options,
    onProgress: ({ stage }) => stages.add(stage),
  });
  return { ...result, isStored: [...stages].join() === "done" };
}

/** The saddlepoint is all but exact on a smooth book, and its error is the same before and after. */
export const exactly = (job, method = {}) =>
  analyze({ ...job, method: "saddlepoint", tolerance: 1e-5, ...method });

/** The change is that between two analyses, to 3.5 standard errors, and its half-width is within `precision` of it. */
export function expectChange(
  { change },
  before,
  after,
  precision,
  measures = ["valueAtRisk", "expectedShortfall"],
) {
  expect(change.exposure).toBeCloseTo(after.exposure - before.exposure, 8);
  expect(change.expectedLoss).toBeCloseTo(after.expectedLoss - before.expectedLoss, 8);
  change.risk.forEach((risk, place) => {
    for (const measure of measures) {
      const truth = after.risk[place][measure] - before.risk[place][measure];
      const [low, high] = risk[`${measure}Interval`];
      expect(Math.abs(risk[measure] - truth), measure).toBeLessThan(0.88 * (high - low));
      expect((high - low) / 2, measure).toBeLessThan(precision * Math.abs(truth));
    }
  });
}
