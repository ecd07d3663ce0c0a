import { expect, test } from "vitest";
import { baselCapital } from "../../src/basel.js";
import { readPortfolio } from "../../src/index.js";
import { codesOf } from "../support/checks.js";

const loan = (fields = {}) => ({ ead: 1, pd: 0.01, lgd: 0.45, ...fields });
const capitalOf = (...portfolio) => baselCapital({ portfolio });

// The formula in mpmath, at 30 digits.
test.each([
  [0.0005, 2.5, 0.1965116637041],
  [0.001, 2.5, 0.29653993339],
  [0.01, 2.5, 0.9231680139205],
  [0.05, 2.5, 1.498544089391],
  [0.2, 2.5, 2.382315964106],
  [0.01, 1, 0.7327838163179],
  [0.01, 5, 1.240475009925],
])("a pd of %f over %f years has the risk weight %f", async (pd, maturity, weight) => {
  const { riskWeightedAssets, capital, warnings } = await capitalOf(loan({ pd, maturity }));
  expect(riskWeightedAssets).toBeCloseTo(weight, 11);
  expect(capital).toBeCloseTo(0.08 * weight, 11);
  expect(warnings).toEqual([]);
});

test("rows add up, with their count, whatever their rho; a defaulted row needs no capital", async () => {
  const { capital } = await capitalOf(loan({ maturity: 2.5 }));
  expect(await capitalOf(loan({ ead: 2, count: 5, rho: 0.9 }), loan({ ead: 4, pd: 1 }))).toEqual({
    formatVersion: 1,
    exposure: 14,
    expectedLoss: expect.closeTo(0.045 + 1.8, 12),
    capital: expect.closeTo(10 * capital, 12),
    riskWeightedAssets: expect.closeTo(125 * capital, 12),
    warnings: [],
  });
});

test.each([
  [{ pd: 0 }, { pd: 0.0005 }, "basel-pd-bounded"],
  [{ maturity: 0.25 }, { maturity: 1 }, "basel-maturity-bounded"],
  [{ maturity: 30 }, { maturity: 5 }, "basel-maturity-bounded"],
  [{ "Maturity (years)": 4 }, {}, "column-ignored"],
])("%o counts as %o, with a warning", async (given, taken, code) => {
  const result = await capitalOf(loan(given));
  expect({ ...result, warnings: [] }).toEqual(await capitalOf(loan(taken)));
  expect(codesOf(result)).toEqual([code]);
});

test("a file's maturity column is read in any case, and an empty cell is 2.5 years", async () => {
  const portfolio = await readPortfolio(
    new TextEncoder().encode("ead,pd,lgd,Maturity\n1,0.01,0.45,4\n1,0.01,0.45,\n"),
  );
  expect(await baselCapital({ portfolio })).toEqual(
    await capitalOf(loan({ maturity: 4 }), loan({ maturity: 2.5 })),
  );
});

test.each([-1, 2031, "2031-06-30"])("a maturity of %s is refused, naming the row", async (maturity) => {
  await expect(capitalOf(loan({ id: "mill", maturity }))).rejects.toMatchObject({
    code: "invalid-row",
    message: expect.stringMatching(/mill.*maturity is.*years/),
  });
});

test("capital keeps the rows' own lgd, whatever the LGD model", async () => {
  const job = {
    portfolio: [loan({ count: 1000, ead: 0.001, lgdSd: 0.25 })],
    model: { lgd: { type: "index", loading: 0.8 } },
  };
  const { riskWeightedAssets, expectedLoss } = await baselCapital(job);
  expect(riskWeightedAssets).toBeCloseTo(0.9231680139205, 11);
  expect(expectedLoss).toBeCloseTo(0.0045, 14);
});
