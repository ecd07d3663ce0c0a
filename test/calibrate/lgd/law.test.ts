import { expect, test } from "vitest";
import { fitLgdLaw } from "../../../src/calibrate/index.js";
import { normalCdf } from "../../support/normal.js";
import { lineNodes } from "../../support/quadrature.js";

const ofNormal = (transform) => (parameters, x) => transform(parameters.mu + parameters.sigma * x);

test.each([
  ["normal", ofNormal((x) => x)],
  ["lognormal", ofNormal(Math.exp)],
  ["logit-normal", ofNormal((x) => 1 / (1 + Math.exp(-x)))],
  ["probit-normal", ofNormal(normalCdf)],
  ["squared-normal", ofNormal((x) => x * x)],
  ["kumaraswamy", ({ a, b }, x) => (1 - normalCdf(-x) ** (1 / b)) ** (1 / a)],
] as const)("the %s law has the moments that were asked for", (distribution, valueAt) => {
  const parameters = fitLgdLaw({ distribution, mean: 0.35, deviation: 0.2 });
  const moment = (power) =>
    lineNodes(0.25, []).reduce(
      (sum, { state, weight }) => sum + weight * valueAt(parameters, state[0]) ** power,
      0,
    );
  expect(moment(1)).toBeCloseTo(0.35, 7);
  expect(moment(2)).toBeCloseTo(0.35 ** 2 + 0.2 ** 2, 7);
});

test("beta and bernoulli laws have their textbook parameters", () => {
  expect(fitLgdLaw({ distribution: "beta", mean: 0.3, deviation: 0.1 })).toEqual({
    a: expect.closeTo(6, 12),
    b: expect.closeTo(14, 12),
  });
  expect(fitLgdLaw({ distribution: "bernoulli", mean: 0.2, deviation: 0.4 })).toEqual({ p: 0.2 });
});

test.each([
  [{ deviation: 0.5 }, /deviation is 0.5, but for a beta law with mean 0.3 it must be below 0.4583/],
  [{ distribution: "bernoulli" }, /must be 0.4583\.$/],
  [{ distribution: "betta" }, /distribution is "betta".*beta/],
  [{ mean: 30 }, /mean is 30/],
  [{ deviation: 0 }, /deviation is 0/],
  [{ deviation: 1e-9 }, /constant/],
  [{ sd: 0.1 }, /sd is not a known key/],
  [{ distribution: "kumaraswamy", deviation: 1e-4 }, /beyond the range/],
])("%j is refused", (fields, message) => {
  const fit = () => fitLgdLaw({ distribution: "beta", mean: 0.3, deviation: 0.1, ...fields } as never);
  expect(fit).toThrow(
    expect.objectContaining({
      code: "sd" in fields ? "unknown-key" : "invalid-option",
      message: expect.stringMatching(message),
    }),
  );
});
