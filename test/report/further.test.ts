// The results that a report is handed, beside its own run.
import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { capitalBridge, explainChange, stressTest } from "../../src/manage/index.js";
import { createReport, createWorkbook } from "../../src/report/index.js";
import { readTabs } from "../support/workbooks.js";
import { readPage } from "./page.js";

// Two independent loans, whose VaR at 95% is 300 and whose ES is 340. Alone, Mill has 300 of each.
const [mill, shop] = [
  { id: "Mill", sector: "Industry", ead: 600, pd: 0.1, lgd: 0.5, rho: 0 },
  { id: "Shop", sector: "Trade", ead: 200, pd: 0.2, lgd: 0.5, rho: 0 },
];
const job = {
  portfolio: [mill, shop],
  method: "convolution",
  levels: [0.95],
  contributions: { by: "sector" },
};
const further = async () => ({
  capital: await capitalBridge(job),
  change: await explainChange({ ...job, portfolio: [mill] }, job, { by: "sector" }),
  stresses: await stressTest(job, [{ id: "No collateral", shocks: [{ lgd: 2 }] }]),
});

test("the page has the bridge, the change and the stresses", async () => {
  const page = readPage(await createReport(job, await further()));
  // With no correlation a granular book needs no capital, so all of it is due to single names.
  expect(page.rows("The bridge").at(-1)!.slice(-2)).toEqual(["+250.00", "250.00"]);
  expect(page.text).toContain(
    "Expected shortfall rose by 40.00, from 300.00 to 340.00. The largest step is New",
  );
  expect(page.rows("Total loss and capital")).toEqual([
    ["No stress", "800.00", "50.00", "300.00", "340.00", "250.00"],
    ["No collateral", "800.00", "100.00", "600.00", "680.00", "500.00"],
  ]);
  expect(page.terms["No collateral"]).toEqual(["All loans: LGD × 2."]);
  expect(page.text).not.toContain("another exposure");
});

test("the workbook has them in tabs of their own", async () => {
  const tabs = readTabs(await createWorkbook(job, await further()));
  expect(Object.keys(tabs)).toEqual(
    expect.arrayContaining(["By sector", "Capital by sector", "Change by sector", "Stress by sector"]),
  );
  expect(tabs["Stress at 95%"].rows[1]).toMatchObject({
    Stress: "No collateral",
    ES: expect.closeTo(680, 6),
  });
});

test("a result for another book is warned of", async () => {
  const page = readPage(await createReport({ ...job, portfolio: [shop] }, await further()));
  expect(page.texts(".warnings li").filter((line) => line.includes("another exposure"))).toHaveLength(3);
});

test("a simulation shows how it settled and a simultaneous band, and every report its job's hash", async () => {
  const simulated = { ...job, method: "monte-carlo", scenarios: 200_000 };
  const page = readPage(await createReport(simulated));
  const { convergence } = await analyze(simulated);
  expect(page.all("circle", page.figure("How the simulation settled"))).toHaveLength(convergence!.length);
  expect(page.text).toContain("holds all of it with 95% confidence");
  const exact = readPage(await createReport(job));
  expect(exact.figure("How the simulation settled")).toBeUndefined();
  expect(exact.terms["Job hash"][0]).toMatch(/^[\da-f]{32}$/);
  expect(exact.terms["Job hash"]).not.toEqual(page.terms["Job hash"]);
});
