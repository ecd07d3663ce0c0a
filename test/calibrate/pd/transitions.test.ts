import { expect, test } from "vitest";
import {
  fitConditionalTransitions,
  fitTransitions,
  rescaleTransitions,
} from "../../../src/calibrate/index.js";
import { analyzeSoundly } from "../../support/checks.js";
import { expectCalibrated, refusal, sampler, times } from "../../support/samples.js";

const ratings = ["A", "B", "D"];
const close = (matrix) => matrix.map((row) => row.map((entry) => expect.closeTo(entry, 10)));

test.each(["cohort", "duration"] as const)("the %s method recovers a chain's matrix", (method) => {
  const { uniform } = sampler(6);
  // A falls to B at the rate 0.1, and B defaults at the rate 0.3.
  const life = (obligor) => {
    const fall = -Math.log(uniform()) / 0.1;
    return [0, fall, fall - Math.log(uniform()) / 0.3].map((time, i) => ({
      obligor,
      time,
      rating: ratings[i],
    }));
  };
  const fits = times(40, () =>
    fitTransitions({ ratings, history: times(400, life).flat(), end: 10, method }),
  );
  const entry = (from, to) =>
    fits.map((fit) => ({ p: fit.model.migration.matrix[from][to], pError: fit.matrixError[from][to] }));
  expectCalibrated(entry(0, 2), { p: 1 - 1.5 * Math.exp(-0.1) + 0.5 * Math.exp(-0.3) });
  expectCalibrated(entry(1, 1), { p: Math.exp(-0.3) });
});

test("year-end dates make whole cohorts; a withdrawal leaves one, and a cured default counts", async () => {
  const history = [
    "x 2019-12-31 A, x 2020-12-31 B, x 2021-12-31 B",
    "y 2019-12-31 B, y 2020-03-01 D, y 2020-09-01 B, y 2021-05-05 NR",
  ]
    .flatMap((line) => line.split(", ").map((text) => text.split(" ")))
    .map(([obligor, time, rating]) => ({ obligor, time, rating }));
  const { cohorts, model } = fitTransitions({ ratings, history });
  expect(cohorts!.map((rows) => rows.join(" "))).toEqual(["0,1,0 0,0,1", "0,0,0 0,1,0"]);
  const result = await analyzeSoundly({ portfolio: [{ ead: 1, lgd: 1, rho: 0.1, rating: "B" }], model });
  expect(result.expectedLoss).toBeCloseTo(0.5, 9);
  expect(() => fitTransitions({ ratings, history: history.slice(0, 1) })).toThrow(
    refusal("insufficient-data", /ends no later/),
  );
});

test("a matrix squares, and its root gives it back", () => {
  const matrix = [
    [0.9, 0.08, 0.02],
    [0.1, 0.8, 0.1],
  ];
  const { migration } = rescaleTransitions({ ratings, matrix }, 2).model;
  expect(migration.matrix).toEqual(
    close([
      [0.818, 0.136, 0.046],
      [0.17, 0.648, 0.182],
    ]),
  );
  expect(rescaleTransitions(migration, 0.5).model.migration.matrix).toEqual(close(matrix));
});

test("rows that are linear in last period's factor are forecast exactly", () => {
  const stress = [0, 2, -2, 1, -1, 1.5];
  const cohorts = stress.slice(0, -1).map((x) => [
    [90, 10, 0],
    [100 - 20 * x, 850 + 10 * x, 50 + 10 * x],
  ]);
  const fit = fitConditionalTransitions({ ratings, cohorts, factors: { stress } });
  expect(fit.model.migration.matrix).toEqual(
    close([
      [0.9, 0.1, 0],
      [0.07, 0.865, 0.065],
    ]),
  );
  expect(fit.sensitivities).toEqual(
    close([
      [0, 0, 0],
      [-0.1, 0.05, 0.05],
    ]),
  );
});
