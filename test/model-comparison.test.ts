import { expect, test } from "vitest";
import { root, start } from "./cli/command.js";

test("the three models' tails differ as exact moment fits say", async () => {
  const { status, stdout } = await start(process.execPath, ["examples/model-comparison.mjs"], { cwd: root })
    .ended;
  const figuresOf = (label: string) =>
    stdout
      .split("\n")
      .find((line) => line.startsWith(label))
      .match(/\d+\.\d+/g);
  expect(status).toBe(0);
  // The parameter, VaR and ES from SciPy's quantiles and quadrature; then the ratios of those VaRs.
  expect(figuresOf("CreditRisk+,")).toEqual(["0.6020", "5.93", "6.68"]);
  expect(figuresOf("Gaussian,")).toEqual(["0.0731", "6.81", "7.95"]);
  expect(figuresOf("Logit,")).toEqual(["0.7030", "7.50", "9.08"]);
  const pairs = ["Logit over Gaussian", "Gaussian over CreditRisk+", "Logit over CreditRisk+"];
  expect(pairs.map((pair) => figuresOf(pair)[0])).toEqual(["10.08", "14.79", "26.36"]);
});
