import { describe, expect, test } from "vitest";
import { bookOf, codes, loan, refusal } from "../job/helpers.js";
import {
  BOUNDED_LAWS,
  CONTINUOUS_LAWS,
  indexModel,
  onBothSides,
  references,
  widest,
} from "../support/lgd.js";
import { normalCdf, normalDensity, normalQuantile } from "../support/normal.js";

const givenDefault = (cells, model) => bookOf([loan(cells)], model).rows.lgd[0];

describe("the mean LGD given default", () => {
  // The first two kinds of default read off the law's worst 0.1% and 30%, and so test the fit itself.
  test.each(references.laws)("under %j for %j is scipy's", (lgd, row, expected) => {
    references.defaults.forEach(([pd, rho, loading, factorCorrelation], place) => {
      const model = { lgd: { ...lgd, factorCorrelation, ...(lgd.type === "index" && { loading }) } };
      expect(givenDefault({ ...row, pd, rho }, model), `pd ${pd}`).toBeCloseTo(expected[place], 5);
    });
  });

  test("follows a row's own loading, or else the model's", () => {
    const rows = [0, 0.9, undefined].map((lgdLoading) => loan({ lgdSd: 0.1, lgdLoading }));
    const { lgd } = bookOf(rows, indexModel("normal", { loading: 0.3 })).rows;
    const depth = normalDensity(normalQuantile(0.01)) / 0.01;
    [0, 0.9, 0.3].forEach((loading, row) =>
      expect(lgd[row]).toBeCloseTo(0.5 + 0.1 * loading * Math.sqrt(0.2) * depth, 9),
    );
  });

  test("holds the far tail of a heavy lognormal law", () => {
    const spread = Math.sqrt(Math.log1p(1e12));
    const expected = (1e-6 * normalCdf(normalQuantile(0.01) + spread * Math.sqrt(0.2))) / 0.01;
    const model = indexModel("lognormal", { loading: 1 });
    expect(givenDefault({ lgd: 1e-6, lgdSd: 1 }, model) / expected).toBeCloseTo(1, 7);
  });

  test.each([
    [{ rho: 0 }, { loading: 1 }],
    [{ pd: 0 }, { loading: 1 }],
    [{ pd: 1 }, { loading: 1 }],
    [{}, { loading: 0 }],
    [{}, { loading: 1, factorCorrelation: 0 }],
  ])("is the row's lgd for %j under %j, where default says nothing of it", (cells, options) => {
    expect(givenDefault({ lgdSd: 0.2, ...cells }, indexModel("beta", options))).toBe(0.5);
  });
});

describe("a fitted law", () => {
  test.each(onBothSides(BOUNDED_LAWS))("%s on %s keeps its mean at any deviation", (law, of) => {
    const model = indexModel(law, { of, loading: 1 });
    for (const lgd of [1e-6, 0.001, 0.45, 0.95, 1 - 1e-6]) {
      for (const share of [1e-7, 1e-4, 0.5, 0.9, 0.99, 0.999999]) {
        // So faint a correlation moves nothing, yet the mean is integrated from the fitted law.
        const mean = givenDefault({ lgd, lgdSd: share * widest(lgd), rho: 1e-24 }, model);
        expect(mean / lgd, `lgd ${lgd}, ${share} of the widest`).toBeCloseTo(1, 4);
      }
    }
  });

  test.each(onBothSides([...CONTINUOUS_LAWS, "bernoulli"]))("%s on %s is constant at lgdSd 0", (law, of) => {
    const portfolio = [0, 0.3, 1].map((lgd) => loan({ lgd, lgdSd: 0 }));
    const { rows } = bookOf(portfolio, indexModel(law, { of, loading: 1 }));
    for (const column of [rows.lgd, rows.lowestLgd, rows.highestLgd])
      expect([...column]).toEqual([0, 0.3, 1]);
  });

  test("is within its stated error among thousands of beta laws", () => {
    const [, row, expected] = references.laws.find(([lgd]) => lgd.distribution === "beta");
    const [pd, rho, loading] = references.defaults[0];
    const others = Array.from({ length: 2000 }, (_, place) => loan({ lgdSd: 0.1 + place / 1e4 }));
    const { lgd } = bookOf([...others, loan({ ...row, pd, rho })], indexModel("beta", { loading })).rows;
    expect(Math.abs(lgd[2000] - expected[0])).toBeLessThan(3e-4 * row.lgdSd);
  });

  test("is an independent beta where a row has lgdSd and the job no LGD model", () => {
    const rows = [loan({ lgdSd: 0.2 }), loan()];
    expect(bookOf(rows)).toEqual(bookOf(rows, indexModel("beta", { loading: 0 })));
  });

  test("of default-depth spans a fifth as much when the row has collateral", () => {
    const portfolio = [true, "No", "Y", undefined].map((collateral) => loan({ lgd: 0.75, collateral }));
    const { rows } = bookOf(portfolio, { lgd: { type: "default-depth", covariance: 0.03 } });
    expect([...rows.lowestLgd]).toEqual([0.7, 0.5, 0.7, 0.5]);
    expect([...rows.highestLgd]).toEqual([0.8, 1, 0.8, 1]);
  });
});

describe("bad input", () => {
  test.each([
    ...onBothSides(BOUNDED_LAWS).map(([law, of]) => [law, of, 0.2, 0.41, "must be below 0.4."]),
    ["beta", "lgd", 0.5, 0.5, "must be below 0.5."],
    ["beta", "lgd", 1, 0.1, "must be 0."],
    ["normal", "lgd", 0, 0.1, "must be 0."],
    ["lognormal", "recovery", 1, 0.1, "must be 0."],
    ["squared-normal", "lgd", 0.1, 0.15, "must be at most 0.1414."],
    ["squared-normal", "recovery", 0.8, 0.3, "must be at most 0.2828."],
    ["bernoulli", "lgd", 0.2, 0.3, "must be 0.4, or empty."],
  ])("%s on %s refuses lgd %d with lgdSd %d, which %s", (law, of, lgd, lgdSd, bound) => {
    const build = () => bookOf([loan(), loan({ id: "zeta", lgd, lgdSd })], indexModel(law, { of }));
    expect(build).toThrow(refusal("invalid-row", new RegExp(`zeta.*lgdSd is ${lgdSd}`)));
    expect(build).toThrow(bound);
  });

  test.each([
    [{}, { type: "index" }, "missing-column", /no column lgdSd/],
    [{ lgdSd: 0.1, lgdLoading: 1.2 }, { type: "index" }, "invalid-row", /lgdLoading.*1\.2/],
    [
      { collateral: "house" },
      { type: "default-depth", covariance: 0 },
      "invalid-row",
      /"house".*true or false/,
    ],
    [{}, { type: "default-depth", covariance: 0.06 }, "invalid-job", /covariance.*1\/18/],
    [{}, { type: "index", loading: -0.1 }, "invalid-job", /loading.*0 to 1/],
    [{}, { type: "index", distribution: "gamma" }, "invalid-job", /kumaraswamy/],
    [{}, { type: "conditional-mean", slope: 1 }, "invalid-job", /dispersion/],
    [{}, { type: "random-shape", logMean: 0, logSd: 1, loading: 1 }, "unknown-key", /loading/],
  ])("the row %j is refused under %j", (cells, lgd, code, message) => {
    expect(() => bookOf([loan(cells)], { lgd })).toThrow(refusal(code, message));
  });

  test("a column that the model does not read is warned of", () => {
    const model = { lgd: { type: "random-shape", logMean: 0, logSd: 1 } };
    expect(codes(bookOf([loan({ lgdSd: 0.1, lgdLoading: 1 })], model))).toEqual([
      "column-ignored",
      "column-ignored",
    ]);
  });

  test("a row without a factor is warned of only if its LGD follows one", () => {
    const factors = { names: ["A", "B"], correlation: 0 };
    const rows = [loan({ factor: "B" }), loan({ rho: 0, lgdSd: 0.1 })];
    const codesAt = (loading) => codes(bookOf(rows, { factors, ...indexModel("beta", { loading }) }));
    expect(codesAt(0.5)).toEqual(["lgd-factor-assumed"]);
    expect(codesAt(0)).toEqual([]);
  });
});
