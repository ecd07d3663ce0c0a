// The deterministic methods under random LGD, on invented books too lumpy for a quadrature rule's points to pass.
import { describe, expect, test } from "vitest";
import { compare } from "../../src/index.js";
import { analyzeSoundly, codesOf } from "../support/checks.js";

const loan = (fields = {}) => ({ ead: 100, pd: 0.02, lgd: 0.4, lgdSd: 0.25, rho: 0.2, ...fields });
const index = (distribution: string, loading: number, rest = {}) => ({
  type: "index",
  distribution,
  loading,
  ...rest,
});
const expectNear = (value: number, truth: number, share: number) =>
  expect(Math.abs(value / truth - 1), `${value} against ${truth}`).toBeLessThan(share);

/** VaR and ES of `loan()` at 0.99 and then 0.999, by scipy's distributions and quadrature. */
const ONE_LOAN = [
  ["independent beta", undefined, [37.3889, 61.0923, 84.3311, 90.1489]],
  ["beta with a loading of 0.5", index("beta", 0.5), [54.8081, 74.8982, 92.0641, 95.2996]],
  ["beta with a loading of 1", index("beta", 1), [71.1356, 85.1668, 95.9689, 97.6687]],
  ["lognormal", index("lognormal", 0.5), [46.2839, 77.2401, 116.5454, 150.9871]],
  [
    "conditional gamma",
    { type: "conditional-mean", distribution: "gamma", slope: 0.5, dispersion: 0.1 },
    [49.0583, 72.4224, 99.6478, 116.4078],
  ],
  ["random-shape", { type: "random-shape", logMean: 0, logSd: 0.5 }, [34.7357, 67.1105, 95.4972, 98.2433]],
  ["default-depth", { type: "default-depth", covariance: -0.05 }, [40, 65.4648, 79.5075, 79.8357]],
] as const;

describe.each([
  ["convolution", 0.005],
  ["saddlepoint", 0.01],
  ["laplace-inversion", 0.005],
])("%s", (method, precision) => {
  test.each(ONE_LOAN)("gives one loan its true VaR and ES under %s LGD", async (_, lgd, truths) => {
    const { risk } = await analyzeSoundly({ portfolio: [loan()], model: { lgd }, method });
    risk.forEach(({ valueAtRisk, expectedShortfall }, i) => {
      expectNear(valueAtRisk, truths[2 * i], precision);
      expectNear(expectedShortfall, truths[2 * i + 1], 0.002);
    });
  });

  test("finds the gains of a normal LGD", async () => {
    const portfolio = [loan({ pd: 0.5, lgd: 0.1, lgdSd: 0.3 })];
    const job = {
      portfolio,
      model: { lgd: index("normal", 0) },
      method,
      levels: [0.05, 0.5, 0.99],
      thresholds: [-20],
    };
    const { risk, tail } = await analyzeSoundly(job);
    expectNear(risk[0].valueAtRisk, 10 - 30 * 1.281552, 2 * precision);
    expectNear(tail[0].probability, 0.920672, 0.002);
  });

  test("gives a constant facility no more than it can lose beside a random one", async () => {
    const portfolio = [loan({ obligor: "a" }), loan({ obligor: "a", ead: 50, lgdSd: 0 })];
    const { contributions } = await analyzeSoundly({
      portfolio,
      method,
      levels: [0.999],
      contributions: true,
    });
    const [random, constant] = contributions.rows;
    expectNear(random.valueAtRisk, 84.3311, 0.01);
    expectNear(random.expectedShortfall, 90.1489, 0.003);
    expectNear(constant.expectedShortfall, 20, 0.003);
    const [own, shared] = [0.02 * 625 + 0.02 * 0.98 * 40 * 60, 0.02 * 0.98 * 20 * 60];
    expectNear(random.standardDeviation, own / Math.sqrt(own + shared), 0.001);
  });

  test("divides like obligors' normal losses by their facilities' variances", async () => {
    const portfolio = ["a", "b"].flatMap((obligor) =>
      [0.04, 0.03].map((lgdSd) => loan({ obligor, pd: 1, lgdSd })),
    );
    const job = {
      portfolio,
      model: { lgd: index("normal", 0) },
      method,
      levels: [0.99],
      contributions: true,
    };
    const { rows } = (await analyzeSoundly(job)).contributions;
    // A normal loss has its ES at 0.99 this many deviations above its mean.
    const perVariance = 2.665214 / Math.sqrt(50);
    expectNear(rows[0].expectedShortfall, 40 + 16 * perVariance, 0.003);
    expectNear(rows[3].expectedShortfall, 40 + 9 * perVariance, 0.003);
  });
});

test("large deviations bound one loan's VaR from above, within its exposure", async () => {
  const { risk } = await analyzeSoundly({ portfolio: [loan()], method: "large-deviations", levels: [0.999] });
  expect(risk[0].valueAtRisk).toBeGreaterThan(84.3311);
  expect(risk[0].expectedShortfall).toBeLessThan(100);
});

test("the saddlepoint keeps the atom at 0 of small names that can gain", async () => {
  const portfolio = [
    loan({ ead: 250, lgd: 0.4, lgdSd: 0 }),
    loan({ ead: 4, count: 5, pd: 0.001, lgdSd: 0.4 }),
  ];
  const job = { portfolio, model: { lgd: index("normal", 0) }, method: "saddlepoint", levels: [0.99] };
  expectNear((await analyzeSoundly(job)).risk[0].valueAtRisk, 100, 1e-4);
});

test("a VaR that is tiny beside the LGD's points gets a warning", async () => {
  const result = await analyzeSoundly({
    portfolio: [loan({ pd: 0.0101 })],
    method: "saddlepoint",
    levels: [0.99],
  });
  expect(codesOf(result)).toContain("coarse-lgd");
});

test("an all-or-nothing LGD that the factor settles has its true deviation", async () => {
  const portfolio = [{ ead: 1, pd: 1, lgd: 0.1, rho: 0.2 }];
  const result = await analyzeSoundly({
    portfolio,
    model: { lgd: index("bernoulli", 1) },
    method: "convolution",
  });
  expectNear(result.standardDeviation, 0.3, 0.005);
});

test("convolution is not taken as exact, by auto or by compare", async () => {
  const job = { portfolio: [loan()], levels: [0.99], tolerance: 0.05 };
  expect((await analyzeSoundly(job)).method).not.toBe("convolution");
  const { reference, methods } = await compare(job, { threads: 1 });
  expect(reference).not.toBe("convolution");
  expect(codesOf(methods.find(({ method }) => method === "convolution").analysis)).toContain(
    "rounded-losses",
  );
});
