import { expect, test } from "vitest";
import { combineFacilities } from "../../../src/calibrate/index.js";
import { analyze } from "../../../src/index.js";
import { refusal } from "../../support/samples.js";

const facilities = [
  { ead: 300, lgd: 0.2, lgdSd: 0.1 },
  { ead: 100, lgd: 0.6, lgdSd: 0.3 },
];

test("fully dependent facilities average their means and deviations by exposure", () => {
  expect(combineFacilities({ facilities })).toEqual({ ead: 400, lgd: 0.3, lgdSd: expect.closeTo(0.15, 14) });
});

test("with no correlation, the one row has the moments of the obligor's rows in a job", async () => {
  const run = (rows: object[]) =>
    analyze({
      portfolio: rows.map((row) => ({ ...row, obligor: "Mill", pd: 0.1, rho: 0 })) as never,
      method: "convolution",
    });
  const [apart, joined] = [
    await run(facilities),
    await run([combineFacilities({ facilities, correlation: 0 })]),
  ];
  expect(joined.expectedLoss).toBeCloseTo(apart.expectedLoss, 9);
  expect(joined.standardDeviation).toBeCloseTo(apart.standardDeviation, 3);
});

test("facilities with no exposure are refused", () => {
  expect(() => combineFacilities({ facilities: [{ ead: 0, lgd: 0.4 }] })).toThrow(
    refusal("invalid-option", /adds up to 0/),
  );
});
