import { expect, test } from "vitest";
import { analyze } from "../../src/analyze.js";
import { analysisText } from "../../src/cli/format/analysis-text.js";
import { reviewBook } from "../../src/manage/index.js";
import { createReport } from "../../src/report/index.js";
import { readPage } from "../report/page.js";

// Two independent loans lose 400 with a chance of 0.02, 300 with 0.08, 100 with 0.18 and nothing with 0.72.
// The ES at 95% is 340: Mill has 300 of it and Shop 40. Two defaulted loans add a certain 900 and 500.
const performing = [
  { id: "Mill", sector: "Industry", ead: 600, pd: 0.1, lgd: 0.5, rho: 0 },
  { id: "Shop", sector: "Trade", ead: 200, pd: 0.2, lgd: 0.5, rho: 0 },
];
const defaulted = [
  { id: "Wreck", sector: "Workout", ead: 1000, pd: 1, lgd: 0.9, rho: 0 },
  { id: "Ruin", sector: "Trade", ead: 500, pd: 1, lgd: 1, rho: 0 },
];
const job = {
  portfolio: [...performing, ...defaulted],
  method: "convolution",
  levels: [0.95],
  contributions: { by: "sector" },
} as const;
const settings = {
  allocation: "expected-shortfall",
  limits: { riskShare: 0.4, riskPerExposure: 0.6 },
} as const;
const near = (value: number) => expect.closeTo(value, 6);

test("an analysis lists defaulted loans apart, and keeps their loss in its Euler contributions", async () => {
  const analysis = await analyze(job);
  expect(analysis.defaulted).toEqual({
    exposure: 1500,
    expectedLoss: 1400,
    rows: [
      { id: "Trade", exposure: 500, expectedLoss: 500 },
      { id: "Workout", exposure: 1000, expectedLoss: 900 },
    ],
  });
  expect(analysis.contributions!.rows.map((row) => row.expectedShortfall)).toEqual([300, 540, 900].map(near));
  expect(await analyze({ ...job, portfolio: performing })).not.toHaveProperty("defaulted");
});

test("a default rating is a default, and a Poisson intensity of 1 is not", async () => {
  const rated = { portfolio: [{ ead: 10, rating: "D", lgd: 0.4 }], model: { pdByRating: { A: 0.01 } } };
  expect((await analyze(rated)).defaulted).toEqual({ exposure: 10, expectedLoss: 4 });
  const dependence = { type: "credit-risk-plus", variances: { all: 0.5 } } as const;
  const poisson = { portfolio: [{ ead: 10, pd: 1, lgd: 0.4, factor: "all" }], model: { dependence } };
  expect(await analyze(poisson)).not.toHaveProperty("defaulted");
});

test("a review leaves a certain loss out of shares of risk and their limits", async () => {
  const review = await reviewBook(job, settings);
  expect(review.segments).toMatchObject([
    { risk: near(300), riskShare: near(300 / 340), riskPerExposure: near(0.5), breaches: ["riskShare"] },
    {
      risk: near(540),
      riskShare: near(40 / 340),
      riskPerExposure: near(0.2),
      capital: near(20),
      breaches: [],
    },
    { risk: 900, riskShare: 0, riskPerExposure: 0, capital: 0, breaches: [] },
  ]);
  expect(review.segments[1].defaulted).toEqual({ exposure: 500, expectedLoss: 500 });
  expect(review.defaulted).toEqual({ exposure: 1500, expectedLoss: 1400 });
  expect(review.herfindahl.risk).toBeCloseTo((300 ** 2 + 40 ** 2) / 340 ** 2, 6);
});

test("matching the ES to the VaR gives a defaulted segment no capital", async () => {
  const portfolio = [{ ...performing[1], count: 300, pd: 0.02, rho: 0.2 }, defaulted[0]];
  const simulated = { ...job, portfolio, method: "monte-carlo", scenarios: 5000 } as const;
  const { segments } = await reviewBook(simulated, { allocation: "matched-shortfall" });
  expect(segments).toMatchObject([{ riskShare: near(1) }, { capital: 0, riskShare: 0 }]);
});

test("what a defaulted loan's random LGD may lose beyond its mean stays as risk", async () => {
  // A normal LGD's ES at 95% is 2.0627 deviations above its mean.
  const portfolio = [{ ...defaulted[0], lgd: 0.5, lgdSd: 0.1 }];
  const model = { lgd: { type: "index", distribution: "normal" } } as const;
  const { segments } = await reviewBook({ portfolio, model, levels: [0.95] }, settings);
  expect(segments[0]).toMatchObject({ riskShare: near(1), riskPerExposure: expect.closeTo(0.20627, 2) });
});

test("a book of defaulted loans alone has no risk to share", async () => {
  const { segments } = await reviewBook({ ...job, portfolio: defaulted }, settings);
  expect(segments).toMatchObject(Array(2).fill({ riskShare: 0, breaches: [] }));
  expect(await createReport({ ...job, portfolio: defaulted })).not.toMatch(/NaN|carries/);
});

test("the command's table ranks by risk, and gives the defaulted loss a line of its own", async () => {
  const lines = analysisText(await analyze(job)).split("\n");
  const table = lines.slice(lines.findIndex((line) => line.startsWith("Industry"))).slice(0, 5);
  expect(table.map((line) => line.split(/ {2,}/))).toEqual([
    ["Industry", "600.0", "30.0", "300.0", "300.0", "88.2%"],
    ["Trade", "700.0", "20.0", "0.0", "40.0", "11.8%"],
    ["Workout", "1,000.0", "0.0", "0.0", "0.0", "0.0%"],
    ["Loss on defaulted loans", "1,400.0", "1,400.0", "1,400.0"],
    ["Total", "2,300.0", "1,450.0", "1,700.0", "1,740.0", "100.0%"],
  ]);
});

test("the report blames the performing loans, and shows the defaulted ones apart", async () => {
  const page = readPage(await createReport(job, settings));
  expect(page.text).toContain("Industry carries 88.2% of the risk");
  expect(page.text).toContain(
    "already in default have an exposure of 1,500.0 and an expected loss of 1,400.0",
  );
  expect(
    page
      .rows("Use of limits")
      .filter((row) => row.at(-1)!.startsWith("▲"))
      .map(([name]) => name),
  ).toEqual(["Industry"]);
  const names = ["Industry", "Trade", "Workout", "Loss on defaulted loans", "Total"];
  expect(page.rows("Exposure, risk and capital").map(([name]) => name)).toEqual(names);
  expect(page.figure("Top contributors").textContent).toMatch(/Mill.*Shop.*Wreck/s);
});
