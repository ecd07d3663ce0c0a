import { expect, test } from "vitest";
import { confidenceFactor, probabilityInterval } from "../../src/measures/confidence.js";

// From scipy.stats.t.ppf(0.975, replicates - 1).
test.each([
  [2, 12.7062],
  [5, 2.77645],
  [6, 2.57058],
  [11, 2.22814],
  [40, 2.02269],
  [1001, 1.96234],
])("the factor for %i replicates is Student's, to two decimals", (replicates, quantile) => {
  expect(confidenceFactor(replicates)).toBeCloseTo(quantile, 2);
});

test("each end of a probability's interval is 1.96 of its own standard errors from a Poisson count", () => {
  const [hits, scenarios] = [9, 1e6];
  const scores = probabilityInterval(hits / scenarios, (1.96 * Math.sqrt(hits)) / scenarios).map(
    (end) => (end * scenarios - hits) / Math.sqrt(end * scenarios),
  );
  expect(scores).toEqual([expect.closeTo(-1.96, 10), expect.closeTo(1.96, 10)]);
});
