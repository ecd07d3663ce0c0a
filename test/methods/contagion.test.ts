import { describe, expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { loan } from "../support/books.js";
import {
  analyzeSoundly,
  codesOf,
  expectExact,
  expectWithinError,
  METHODS,
  figuresOf,
  withoutLumpy,
} from "../support/checks.js";
import { enumerate } from "../support/contagion.js";
import { link, RARE, web } from "../support/contagious-books.js";

describe.each(METHODS)("%s", (method) => {
  test.each([undefined, 1, 0])("agrees with enumeration when rounds is %s", async (rounds) => {
    const job = { ...web(rounds), method, contributions: true, thresholds: [12], scenarios: 81_920 };
    const result = await analyzeSoundly(job);
    expectExact(result, enumerate(job), 0.04);
    expect("expectedLossInterval" in result).toBe(rounds !== 0);
  });

  test("a link catches the members of a large pool one by one", async () => {
    const portfolio = [
      loan({ id: "mill", ead: 0, pd: 0.1, rho: 0 }),
      loan({ id: "staff", count: 1000, pd: 0.01, rho: 0 }),
    ];
    const model = { contagion: { links: [link("mill", "staff", 0.2)] } };
    const result = await analyzeSoundly({ portfolio, model, method, levels: [0.9], scenarios: 40_960 });
    const square = (pd) => 1000 * pd * (1 - pd) + (1000 * pd) ** 2;
    const mean = 1000 * (0.9 * 0.01 + 0.1 * 0.208);
    const deviation = Math.sqrt(0.9 * square(0.01) + 0.1 * square(0.208) - mean * mean);
    expectWithinError(result, "expectedLoss", mean, { precision: 0.02 });
    expectWithinError(result, "standardDeviation", deviation, { precision: 0.02 });
  });
});

test.each(Object.entries(RARE))("importance sampling finds %s", async (_, book) => {
  const job = {
    ...book,
    method: "importance-sampling",
    levels: [0.999],
    contributions: true,
    scenarios: 40_960,
  };
  const result = await analyzeSoundly(job);
  expectExact(result, enumerate(job), 0.04);
  expect(result.warnings).toEqual([]);
});

test("plain Monte Carlo says when it has missed a rare crisis or link", async () => {
  const run = async (book) =>
    codesOf(await analyzeSoundly({ ...book, method: "monte-carlo", levels: [0.9], scenarios: 20_000 }));
  expect(await run(RARE["a rare crisis"])).toContain("unseen-losses");
  expect(await run(RARE["a chain of weak links"])).toContain("few-linked-defaults");
});

test.each([
  { type: "student-t", df: 3 },
  { type: "logit", volatility: 1 },
])("crises are independent of each other and of the state under $type", async (dependence) => {
  const portfolio = [
    loan({ ead: 1, pd: 0.02 }),
    loan({ ead: 2, pd: 0, country: "X" }),
    loan({ ead: 4, pd: 0, country: "Y" }),
  ];
  const model = { dependence, contagion: { countries: { X: 0.01, Y: 0.001 } } };
  const { tail } = await analyzeSoundly({ portfolio, model, thresholds: [6.5], scenarios: 40_960 });
  expectWithinError(tail[0], "probability", 0.02 * 0.01 * 0.001, { precision: 0.1 });
});

test.each([
  { type: "index", distribution: "beta", loading: 0.7, factorCorrelation: 0.8 },
  { type: "default-depth", covariance: 0.05 },
])("under the LGD model $type, a caught default loses the mean LGD", async (lgd) => {
  const spread = lgd.type === "index" ? { lgdSd: 0.2 } : {};
  const portfolio = [
    loan({ id: "trigger", ead: 0, pd: 0.1, rho: 0 }),
    loan({ id: "bond", obligor: "firm", ead: 10, pd: 0, lgd: 0.4, ...spread }),
    loan({ id: "loan", obligor: "firm", ead: 5, pd: 0, lgd: 0.2, ...spread }),
    loan({ id: "abroad", ead: 8, pd: 0.1, lgd: 0.5, rho: 0.5, country: "X", ...spread }),
  ];
  const contagion = { countries: { X: 0.3 }, links: [link("trigger", "firm", 0.5)] };
  // So low a level makes the ES of each row its mean, by simulation alone.
  const job = { portfolio, model: { lgd, contagion }, levels: [1e-9], contributions: true };
  const { contributions } = await analyzeSoundly({ ...job, method: "monte-carlo", scenarios: 60_000 });
  const [, bond, secured, abroad] = contributions.rows;
  for (const figure of ["expectedLoss", "expectedShortfall"]) {
    expectWithinError(bond, figure, 0.05 * 4, { precision: 0.03 });
    expectWithinError(secured, figure, 0.05 * 1, { precision: 0.03 });
  }
  expect(abroad.expectedLossInterval).toEqual([abroad.expectedLoss, abroad.expectedLoss]);
  expectWithinError(abroad, "expectedShortfall", abroad.expectedLoss, { precision: 0.01 });
});

test("the downturn LGD of a book with one LGD is that LGD", async () => {
  const job = web();
  const portfolio = job.portfolio.map((row) => ({ ...row, lgd: 0.25 }));
  const { risk } = await analyzeSoundly({ ...job, portfolio, downturnLgd: true, scenarios: 40_960 });
  expect(risk[0].downturnLgd).toBeCloseTo(0.25, 10);
});

test("asking for contributions changes no other figure", async () => {
  const job = { ...web(), scenarios: 10_240 };
  const { contributions, ...rest } = await analyzeSoundly({ ...job, contributions: true });
  expect(contributions).toBeDefined();
  expect(figuresOf(withoutLumpy(rest))).toEqual(figuresOf(await analyzeSoundly(job)));
});

test("a method that does not simulate refuses contagion", async () => {
  await expect(analyze({ ...web(), method: "convolution" })).rejects.toThrow(
    /cannot take contagion. These do: monte-carlo, importance-sampling\./,
  );
});
