import { expect, test } from "vitest";
import { root, start } from "./cli/command.js";
import { normalCdf, normalQuantile } from "./support/normal.js";

/** What examples/histories/make.mjs drew the histories from. */
const TRUTH = { pd: 0.02, rho: 0.1, lgd: 0.4, lgdSd: 0.2, loading: 0.4, factorCorrelation: 0.7 };

test("histories in CSV lead to their own model, a VaR and a loan's price", async () => {
  const { status, stdout, stderr } = await start(process.execPath, ["examples/history-to-price.mjs"], {
    cwd: root,
  }).ended;
  expect(status, stderr).toBe(0);
  const printed = Object.fromEntries(
    stdout
      .split("\n")
      .filter(Boolean)
      .map((line) => {
        const [label, figures] = line.split(/ {2,}/);
        return [label, figures.replace(/[,%]/g, "").split(" +/- ").map(Number)];
      }),
  );
  for (const [name, truth] of Object.entries(TRUTH)) {
    const [value, error] = printed[name];
    expect(Math.abs(value - truth), name).toBeLessThan(3 * error);
  }

  const [exposure, expectedLoss, valueAtRisk] = ["Exposure", "Expected loss", "VaR at 99.9%"].map(
    (label) => printed[label][0],
  );
  expect(exposure).toBe(1e8);
  // LGD rises in bad years, so both exceed those of Vasicek's granular book with a constant LGD.
  const [[pd], [rho], [lgd]] = [printed.pd, printed.rho, printed.lgd];
  const stressedPd = normalCdf(
    (normalQuantile(pd) + Math.sqrt(rho) * normalQuantile(0.999)) / Math.sqrt(1 - rho),
  );
  expect(expectedLoss).toBeGreaterThan(exposure * pd * lgd);
  expect(valueAtRisk).toBeGreaterThan(exposure * stressedPd * lgd);
  expect(valueAtRisk).toBeLessThan(exposure * stressedPd);

  // To first order, a year's spread is its expected loss with interest, and the excess return on its capital.
  const [rate] = printed["Fair rate"];
  const costs =
    (expectedLoss / exposure) * (1 + rate / 100) + (0.09 * printed["New loan's capital"][0]) / 600_000;
  expect(Math.abs(rate - printed["Risk-free rate"][0] - 100 * costs)).toBeLessThan(0.1);
});
