import { expect, test } from "vitest";
import { fitHazardRates, fitMerton, spreadCurve } from "../../../src/calibrate/index.js";
import { codesOf } from "../../support/checks.js";
import { normalCdf } from "../../support/normal.js";
import { refusal } from "../../support/samples.js";

test.each([
  [120, 0.25, 1],
  [1000, 0.1, 0.25],
  [70, 0.3, 2],
  [101, 0.01, 1],
  [150, 1.2, 30],
])("assets of %d with volatility %d come back from their equity over %d years", (assets, sigma, horizon) => {
  const [rate, drift, spread] = [0.03, 0.08, sigma * Math.sqrt(horizon)];
  const distance = (growth) => (Math.log(assets / 100) + growth * horizon) / spread - spread / 2;
  const delta = normalCdf(distance(rate) + spread);
  const equity = assets * delta - 100 * Math.exp(-rate * horizon) * normalCdf(distance(rate));
  const equityVolatility = (sigma * delta * assets) / equity;
  const fit = fitMerton({ equity, equityVolatility, debt: 100, rate, horizon, drift });
  expect(fit.assetValue / assets).toBeCloseTo(1, 8);
  expect(fit.assetVolatility / sigma).toBeCloseTo(1, 8);
  expect(fit.distanceToDefault).toBeCloseTo(distance(drift), 7);
  expect(fit.pd).toBeCloseTo(normalCdf(-distance(drift)), 9);
});

test("KMV's default point holds half the long debt, and its table is read on a log scale", () => {
  const firm = { equity: 3, equityVolatility: 0.8, rate: 0.05, horizon: 1 };
  const plain = fitMerton({ ...firm, debt: 10 });
  const at = (...distances) =>
    fitMerton({
      ...firm,
      debt: { shortTerm: 6, longTerm: 8 },
      pdByDistance: distances.map((distance, i) => ({ distance, pd: [0.1, 0.01][i] })),
    });
  expect(at(1, 2).pd).toBeCloseTo(0.1 ** plain.distanceToDefault, 12);
  expect([at(2, 3).pd, codesOf(at(2, 3))]).toEqual([0.1, ["beyond-table"]]);
  expect(() => at(2, 1)).toThrow(refusal("invalid-option", /rising distances/));
  expect(() => fitMerton({ ...firm, debt: 10, rate: 5 })).toThrow(refusal("invalid-option", /rate is 5/));
});

test("the artificial spreads value Wehrspohn's loan at 108,566.94, and give back its PDs", () => {
  const spreads = spreadCurve({ defaultProbabilities: [0.006, 0.004], recovery: 0.5 });
  const value = 1e4 * Math.exp(-0.045 - spreads[0].spread) + 11e4 * Math.exp(-2 * (0.05 + spreads[1].spread));
  expect(Math.abs(value - 108_566.94)).toBeLessThan(0.01);
  const { defaultProbabilities } = fitHazardRates({ spreads, recovery: 0.5 });
  expect(defaultProbabilities).toEqual([expect.closeTo(0.006, 14), expect.closeTo(0.004, 14)]);
});

test("without recovery a flat spread is the hazard rate; spreads that no PD explains are refused", () => {
  const fit = (recovery, ...pairs) =>
    fitHazardRates({ recovery, spreads: pairs.map(([maturity, spread]) => ({ maturity, spread })) });
  const flat = fit(0, [0.5, 0.02], [2.5, 0.02]);
  expect(flat.curve[1].hazardRate).toBeCloseTo(0.02, 14);
  expect(flat.defaultProbabilities).toEqual(Array(3).fill(expect.closeTo(-Math.expm1(-0.02), 14)));
  expect(() => fit(0.4, [1, 0.05], [2, 0.01])).toThrow(refusal("insufficient-data", /less likely/));
  expect(() => fit(0.9, [10, 0.05])).toThrow(refusal("insufficient-data", /certain default/));
});
