import { expect, test } from "vitest";
import { loan } from "../support/books.js";
import { analyzeSoundly } from "../support/checks.js";

test.each(["convolution", "saddlepoint"])("%s counts a giant far rarer than the level", async (method) => {
  const portfolio = [loan({ ead: 1e16, pd: 1e-15, rho: 0.95 }), loan({ pd: 0.1 })];
  const { risk } = await analyzeSoundly({ portfolio, method, levels: [0.5] });
  // The VaR is 0, so the ES is twice the expected loss.
  expect(risk[0].expectedShortfall).toBeCloseTo(20.2, 3);
});

test("200 names with a rho of 1 default in the order of their PDs", async () => {
  const portfolio = Array.from({ length: 200 }, (_, i) => loan({ pd: (i + 0.5) / 1e4, rho: 1 }));
  const { risk, warnings } = await analyzeSoundly({ portfolio, method: "convolution", levels: [0.99] });
  expect(warnings).toEqual([]);
  expect(risk[0].valueAtRisk).toBe(100);
  expect(risk[0].expectedShortfall).toBeCloseTo(150, 4);
});
