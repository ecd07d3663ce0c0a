import { expect, test } from "vitest";
import { reviewBook } from "../../src/manage/index.js";

const terms = { pd: 0.01, lgd: 0.5, rho: 0.2 };

test("the Gini coefficient and the largest names' shares count obligors, and each member of a pool", async () => {
  const portfolio = [
    { ...terms, obligor: "A", ead: 30 },
    { ...terms, obligor: "pool", ead: 2, count: 25 },
    { ...terms, obligor: "A", ead: 10 },
    { ...terms, obligor: "B", ead: 10 },
    { ...terms, obligor: "guarantor", ead: 0 },
  ];
  const sizes = [40, 10, ...new Array(25).fill(2)];
  const gaps = sizes.flatMap((a) => sizes.map((b) => Math.abs(a - b))).reduce((a, b) => a + b);
  const { gini, largestNames, herfindahl } = await reviewBook({ portfolio });
  expect(gini).toBeCloseTo(gaps / (2 * sizes.length * 100), 12);
  expect(herfindahl.obligors).toBeCloseTo(0.16 + 0.01 + 25 * 0.0004, 12);
  expect(largestNames).toEqual([
    { count: 1, share: expect.closeTo(0.4, 12) },
    { count: 10, share: expect.closeTo(0.66, 12) },
    { count: 20, share: expect.closeTo(0.86, 12) },
  ]);
});
