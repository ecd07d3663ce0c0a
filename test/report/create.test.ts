import { expect, test, vi } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { analyze } from "../../src/analyze.js";
import { METHOD_NAMES } from "../../src/job/method-names.js";
import { createReport } from "../../src/report/index.js";
import { edgeJobs } from "../methods/edge-jobs.js";
import { readPage } from "./page.js";

const report = async (job, options?) => readPage(await createReport(job, options));
/** Those that every method has. */
const chartsOf = (page) => page.all("svg:not([aria-label$=scenarios])");

// Two independent loans lose 400 with a chance of 0.02, 300 with 0.08, 100 with 0.18 and nothing with 0.72.
// At 95% the VaR is 300, all from Mill. The worst 5% is 0.02 of 400 and 0.03 of 300: Mill has 300 and Shop 40.
const PAIR = {
  portfolio: [
    { id: "Mill", sector: "Industry", ead: 600, pd: 0.1, lgd: 0.5, rho: 0, return: 0.045 },
    { id: "Shop", sector: "Trade", ead: 200, pd: 0.2, lgd: 0.5, rho: 0, return: 0.01 },
  ],
  method: "convolution",
  levels: [0.95],
};
const POOLS = {
  portfolio: [1, 2, 3].map((i) => ({
    id: `P${i}`,
    sector: `S${i % 2}`,
    count: 200,
    ead: i,
    pd: 0.01 * i,
    lgd: 0.5,
    rho: 0.2,
  })),
  contributions: { by: "sector" },
};

test("its figures are those that enumeration gives", async () => {
  const page = await report(PAIR, {
    by: "sector",
    targetReturn: 0.15,
    limits: { exposure: 500, riskShare: 1 },
  });
  expect(page.terms).toMatchObject({
    Exposure: ["800.00", "in 2 rows"],
    "Expected loss": ["50.00", "6.25% of exposure"],
    "Value at risk": ["300.00", "37.5% of exposure"],
    "Expected shortfall": ["340.00", "42.5% of exposure"],
    "Economic capital": ["250.00", "31.3% of exposure"],
  });
  expect(page.text).toContain(
    "more than 300.00 over the horizon is at most 1 in 20. The worst 5% of outcomes lose 340.00",
  );
  expect(page.rows("Exposure, risk and capital")).toEqual([
    ["Industry", "600.00", "75.0%", "30.00", "300.00", "100.0%", "270.00", "10.0%"],
    ["Trade", "200.00", "25.0%", "20.00", "0.00", "0.0%", "-20.00", ""],
    ["Total", "800.00", "100.0%", "50.00", "300.00", "100.0%", "250.00", "11.6%"],
  ]);
  expect(page.texts("text", page.figure("Top contributors"))).toEqual(
    expect.arrayContaining(["Mill", "300.00 (100.0%)", "Shop", "0.00 (0.0%)"]),
  );
  expect(page.rows("Use of limits")).toEqual([
    ["Industry", "by sector", "Exposure", "600.00", "500.00", "▲ 120.0%"],
    ["Industry", "by sector", "Share of risk", "100%", "100%", "100.0%"],
    ["Trade", "by sector", "Exposure", "200.00", "500.00", "40.0%"],
    ["Trade", "by sector", "Share of risk", "0%", "100%", "0.0%"],
  ]);
  expect(page.rows("Single names")[0]).toEqual(["The largest borrower", "75.0%"]);
  expect(page.texts(".legend", page.figure("RAROC"))).toEqual(["Below the target"]);
  expect(page.text).toContain("Left out: 1 segment with no positive capital");
});

test("each grouping has its chart and its table, and a limit may be on any column", async () => {
  const portfolio = PAIR.portfolio.map((row) => ({ ...row, region: "North" }));
  const segmentLimits = [{ by: "region", on: "North", exposure: 640 }];
  const page = await report(
    { ...PAIR, portfolio },
    { by: ["sector"], segmentLimits, allocation: "expected-shortfall" },
  );
  expect(page.rows("Exposure, risk and capital, by sector")[1].slice(0, 5)).toEqual([
    "Trade",
    "200.00",
    "25.0%",
    "20.00",
    "40.00",
  ]);
  expect(page.rows("Exposure, risk and capital, by region")[0][4]).toBe("340.00");
  expect(page.figure("Exposure against risk, by region")).toBeDefined();
  expect(page.rows("Use of limits")).toEqual([
    ["North", "by region", "Exposure", "800.00", "640.00", "▲ 125.0%"],
  ]);
});

test("bars are as long as their figures, and the tail's scale is logarithmic", async () => {
  const page = await report(PAIR, { allocation: "expected-shortfall" });
  const [mill, shop] = page
    .all("rect", page.figure("Top contributors"))
    .map((bar) => Number(bar.getAttribute("width")));
  expect(mill / shop).toBeCloseTo(300 / 40, 1);

  const tail = page.figure("Tail");
  const heightOf = (tick: string) =>
    Number(
      page
        .all("text", tail)
        .find((text) => text.textContent === tick)!
        .getAttribute("transform")!
        .match(/,(.*)\)/)![1],
    );
  const marker = Number(tail.querySelector("circle")!.getAttribute("cy"));
  expect((marker - heightOf("100%")) / (heightOf("10%") - heightOf("100%"))).toBeCloseTo(
    -Math.log10(0.05),
    2,
  );
});

test("the job that it prints repeats the run, and a simulation shows its intervals", async () => {
  const page = await report({ ...POOLS, scenarios: 4000, seed: 77 });
  const printed = JSON.parse(page.texts("code", page.figure("The job")).join(""));
  const { expectedShortfall, expectedShortfallInterval } = (
    await analyze({ ...printed, portfolio: POOLS.portfolio })
  ).risk[1];
  const [figure, , interval] = page.terms["Expected shortfall"];
  expect(figure).toBe(expectedShortfall.toFixed(2));
  expect(interval).toBe(expectedShortfallInterval!.map((end) => end.toFixed(2)).join(" to "));
  expect(page.terms).toMatchObject({
    Seed: ["77"],
    Scenarios: ["4,000"],
    Version: [`credit-tail ${manifest.version}`],
  });
  expect(page.all('[aria-description="95% band"]')).toHaveLength(1);
});

test("it is the same on another day, and has a date only if given one", async () => {
  const first = await createReport(PAIR as any);
  vi.setSystemTime("2041-03-04");
  const later = await createReport(PAIR as any).finally(() => vi.useRealTimers());
  expect(later).toBe(first);
  expect((await report(PAIR, { date: "Year end" })).texts("header p")[0]).toMatch(/^Year end/);
});

test("markup in any text stays text", async () => {
  const name = '</svg><u a="&lt;">';
  const portfolio = [{ id: name, [name]: name, ead: 1, pd: 0.1, lgd: 1, return: 0.1, factor: `${name}F` }];
  const job = { portfolio, model: { factors: { names: [`${name}F`], correlation: 1 } } };
  const page = await report(job, {
    by: name,
    title: name,
    date: name,
    notes: { [name]: name },
    limits: { exposure: 0 },
  });
  expect(page.all("u")).toEqual([]);
  for (const selector of ["h1", "text", "th", "dt", "dd"]) expect(page.texts(selector)).toContain(name);
});

test.each(METHOD_NAMES)("%s gives a report, with contributions or the reason for none", async (method) => {
  const page = await report({ ...POOLS, method, scenarios: 2000 });
  const hasNone = method === "large-deviations";
  expect(chartsOf(page)).toHaveLength(hasNone ? 1 : 4);
  expect(page.texts(".warnings").join().includes("no contributions")).toBe(hasNone);
});

test("gains from migration are drawn left of zero, and the model is among the assumptions", async () => {
  const migration = {
    ratings: ["A", "B", "D"],
    matrix: [
      [0.9, 0.09, 0.01],
      [0.3, 0.65, 0.05],
    ],
    values: { A: 1, B: 0.8 },
  };
  const portfolio = [{ ead: 100, rating: "B", lgd: 0.5, rho: 0.2 }];
  const page = await report({ portfolio, model: { migration }, levels: [0.2], scenarios: 2000 });
  expect(page.terms["Value at risk"][0]).toMatch(/^-20\.0+$/);
  expect(page.texts("text", page.figure("Tail"))).toContain("-20");
  expect(page.text).toContain("A negative loss is a gain");
  expect(page.terms.Migration).toEqual(["ratings (3), matrix (2), values (2)"]);
});

test("a limit that the method cannot check is refused, as is a method that does not suit the model", async () => {
  const code = { code: "unsuitable-method" };
  await expect(
    report({ ...POOLS, method: "large-deviations" }, { limits: { riskPerExposure: 0.1 } }),
  ).rejects.toMatchObject(code);
  const model = { dependence: { type: "student-t", df: 4 } };
  await expect(report({ ...POOLS, method: "pykhtin", model })).rejects.toMatchObject(code);
});

const DEGENERATE = /one loan|certain|nothing random$|no exposure|opposite|huge|tiny/;

test.each(edgeJobs.filter(([name]) => DEGENERATE.test(name as string)))(
  "%s leaves no hole in the page",
  async (_, job: any) => {
    const text = await createReport(
      { ...job, tolerance: undefined, scenarios: 500 },
      { limits: { exposure: 0, riskPerExposure: 0 } },
    );
    expect(text).not.toMatch(/NaN|Infinity|undefined|null|="-[\d.]+" width|width="-/);
    expect(chartsOf(readPage(text))).toHaveLength(4);
  },
);

test("its size does not grow with the segments, and the others are summed", async () => {
  const portfolio = Array.from({ length: 2000 }, (_, i) => ({
    id: `${"long ".repeat(40)}${i}`,
    ead: 2,
    pd: 0.01,
    lgd: 0.5,
    rho: 0.2,
    return: 0.01,
  }));
  const text = await createReport(
    { portfolio, method: "asymptotic" },
    { limits: { exposure: 1 }, targetReturn: 0.1 },
  );
  expect(text.length).toBeLessThan(60_000);
  const page = readPage(text);
  expect(page.rows("Exposure, risk and capital").at(-2)!.slice(0, 3)).toEqual([
    "1,976 others",
    expect.stringMatching(/^3,952\.0+$/),
    "98.8%",
  ]);
  expect(page.text).toContain("2,000 of 2,000 segments with limits are over one");
});

test("loans that are tiny beside the book keep its unit, with more decimals", async () => {
  const portfolio = Array.from({ length: 2000 }, () => ({ ead: 9e6, pd: 0.05, lgd: 1, rho: 0.3 }));
  const page = await report({ portfolio, method: "asymptotic" }, { limits: { exposure: 8.9e6 } });
  expect(page.texts("header p")[0]).toContain("Amounts in billions");
  expect(page.rows("Use of limits")[0].slice(2, 5)).toEqual(["Exposure (billions)", "0.00900", "0.00890"]);
});

test("every bubble is named, even where all lie on one spot", async () => {
  const portfolio = Array.from({ length: 16 }, (_, i) => ({
    ...PAIR.portfolio[0],
    id: `Manufacturer no. ${i}`,
  }));
  const page = await report(
    { portfolio, method: "asymptotic" },
    { limits: { exposure: 700, riskPerExposure: 0.1 } },
  );
  const chart = page.figure("Size against");
  expect(page.all("circle", chart)).toHaveLength(16);
  expect(page.texts("text", chart)).toEqual(expect.arrayContaining(portfolio.map(({ id }) => id)));
});

test("a model too large to print is marked as left out", async () => {
  const names = Array.from({ length: 60 }, (_, i) => `F${i}`);
  const correlation = names.map((a) => names.map((b) => (a === b ? 1 : 0.25)));
  const portfolio = [{ ...PAIR.portfolio[0], factor: "F0" }];
  const page = await report({ portfolio, model: { factors: { names, correlation } } });
  const printed = JSON.parse(page.texts("code", page.figure("The job")).join(""));
  expect(printed.model.factors).toEqual({ names, correlation: "(left out)" });
  expect(page.text).toContain("keep the job's file");
});

test("progress rises once", async () => {
  const seen: { fraction: number; stage: string }[] = [];
  await createReport({ ...POOLS, scenarios: 4000 }, {}, { onProgress: (progress) => seen.push(progress) });
  const fractions = seen.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(seen.filter(({ stage }) => stage === "done")).toMatchObject([{ fraction: 1 }]);
});

test.each([
  [{ titel: "A" }, 'Did you mean "title"'],
  [{ date: new Date(0) }, "date is an object. Write text"],
  [{ frontier: { points: [] } }, "efficientFrontier"],
  [{ notes: { a: 1 } }, "notes is an object"],
  [{ limits: { riskPerExposure: 8 } }, "limits.riskPerExposure is 8"],
  [null, "options is null"],
])("the options %j are refused", async (options, message) => {
  await expect(report(PAIR, options)).rejects.toMatchObject({
    name: "CreditTailError",
    message: expect.stringContaining(message),
  });
});
