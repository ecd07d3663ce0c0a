import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../cli/command.js";
import {
  commandJson,
  expectShown,
  fitsWidth,
  overlappingLabels,
  PHONE,
  TWO_LOANS,
  useApp,
} from "../support/app.js";

const openApp = useApp();
const example = (name: string) => readFileSync(join(root, "examples", name), "utf8");

test("a segment leads to its borrowers, with pools marked, and changes move capital and the fair rate", async () => {
  const { page, until, button, control, rowsOf, openSample, save, expectSilence } = await openApp();
  await openSample("A regional bank");
  await button("Households").click();
  const names = (await rowsOf("Where the risk comes from")).map(([name]) => name);
  expect(names).toEqual(["Mortgages pool of 14,000", "Consumer loans pool of 40,000"]);

  await button("What if").click();
  await control("Find a borrower").fill("c0007");
  await button(/^C0007/).click();
  await button("Double").click();
  await until("done");
  const job = await save("job");
  const asked = ["what-if", job.name, "--by", "obligor", "--resize", "C0007=2"];
  const { change } = await commandJson({ [job.name]: String(job.contents) }, ...asked);
  expectShown(
    await page.textContent("#economicCapital-change"),
    change.risk[0].valueAtRisk - change.expectedLoss,
    1e6,
  );
  expect((await rowsOf("Fair rate")).map(([name]) => name)).toEqual(["C0007 today", "C0007 at 200%"]);

  await button("Undo all").click();
  await button("Add a loan").click();
  const rateAt = async (pd: string) => {
    await control("PD").fill(pd);
    await until("done");
    return (await rowsOf("Fair rate")).at(-1)!.slice(1).map(parseFloat);
  };
  const [[funding, loss, capital, rate], [, , moreCapital]] = [await rateAt("1"), await rateAt("3")];
  // A year's interest and principal, less what a default of 1% loses at an LGD of 45%, must pay for the funding.
  expect([funding, loss]).toEqual([3, Number((100 * (1.03 / (1 - 0.01 * 0.45) - 1.03)).toFixed(2))]);
  expect(rate).toBeCloseTo(funding + loss + capital, 1);
  expect(moreCapital).toBeGreaterThan(capital);
  expect(await page.textContent("#exposure-change")).toBe("+7.000");
  expectSilence();
});

test("a factor is stressed with a slider, beside the base", async () => {
  const { page, until, button, control, rowsOf, drop, expectSilence } = await openApp(PHONE);
  await drop({ "pool.csv": "count,ead,pd,lgd,rho\n100,10,0.5,0.4,0.5" });
  await button("Stress").click();
  await control("Its value").focus();
  for (let press = 0; press < 8; press++) await page.keyboard.press("ArrowRight");
  await until("done");
  expect(await control("Its value").getAttribute("aria-valuetext")).toBe("-1.00 standard deviations");
  // The PD given the factor is N(sqrt(0.5) / sqrt(1 - 0.5)), which is N(1).
  const [[name, base, stressed]] = await rowsOf("Base and stress");
  expect(name).toBe("Expected loss");
  expectShown(base, 200);
  expectShown(stressed, 400 * 0.841344746);
  expect([await overlappingLabels(page), await fitsWidth(page)]).toEqual([[], true]);
  expectSilence();
});

test("every copula and LGD model runs", async () => {
  const { until, control, figure, drop, expectSilence } = await openApp();
  await drop({ "pool.csv": "count,ead,pd,lgd,lgdSd,rho\n20,50,0.02,0.4,0.2,0.2" });
  await control("Precision").selectOption("0.02");
  const choices = {
    Copula: ["student-t", "nig", "logit", "gaussian"],
    "LGD model": ["index", "conditional-mean", "default-depth", "constant"],
  };
  const shortfalls = new Set();
  for (const [label, values] of Object.entries(choices)) {
    for (const value of values) {
      await control(label).selectOption(value);
      await until("done");
      shortfalls.add(await figure("expectedShortfall"));
    }
  }
  expect(shortfalls.size).toBe(8);
  expectSilence();
});

test("a job, its book and its protection are dropped in together, and give the command's figures", async () => {
  const { page, until, button, control, figure, drop, save, expectSilence } = await openApp();
  const files = Object.fromEntries(
    ["protection.csv", "job.json", "loans.csv"].map((name) => [name, example(`tape/${name}`)]),
  );
  await drop(files);
  const { risk } = await commandJson(files, "analyze", "job.json", "--by", "product", "--by", "id");
  expectShown(await figure("expectedShortfall"), risk[0].expectedShortfall, 1e6);
  expect(await control("What protection.csv holds").inputValue()).toBe("protection");
  expect(JSON.parse(String((await save("job")).contents)).model.protection).toHaveLength(3);

  await button("Remove protection.csv").click();
  await until("failed");
  expect(await page.getByRole("alert").textContent()).toContain("It names protection.csv.");
  expectSilence();
});

test("a dropped matrix takes the place of the slider, until it is set aside", async () => {
  const { page, until, control, figure, openSample, drop, expectSilence } = await openApp();
  await openSample("A regional bank");
  const own = await figure("expectedShortfall");
  const files = Object.fromEntries(["bank.csv", "bank-correlation.csv"].map((name) => [name, example(name)]));
  await drop({ "matrix.csv": files["bank-correlation.csv"] });
  await page.getByText("From matrix.csv").waitFor();
  const flags = [
    "--correlation",
    "bank-correlation.csv",
    "--level",
    "0.999",
    "--by",
    "sector",
    "--by",
    "obligor",
    "--by",
    "id",
  ];
  const { risk } = await commandJson(files, "analyze", "bank.csv", ...flags);
  expectShown(await figure("expectedShortfall"), risk[0].expectedShortfall, 1e6);

  await control("What matrix.csv holds").selectOption("unused");
  await until("done");
  expect(await figure("expectedShortfall")).toBe(own);
  expectSilence();
});

test("settings survive a change of sample and a reload, and every sample can change its correlation", async () => {
  const { page, until, control, figure, openSample, expectSilence } = await openApp();
  await openSample("A small lender");
  await control("Precision").selectOption("0.02");
  await control("Confidence level").press("Home");
  for (const title of ["A regional bank", "20,000 business loans", "A small lender"]) {
    await openSample(title);
    const shortfalls: number[] = [];
    for (const key of ["Home", "End"]) {
      await control("Correlation of factors").press(key);
      await until("done");
      shortfalls.push(Number((await figure("expectedShortfall"))!.replaceAll(",", "")));
    }
    expect(shortfalls[1], title).toBeGreaterThan(1.05 * shortfalls[0]);
  }
  const before = await figure("expectedShortfall");
  await page.reload();
  await until("done");
  expect(await control("Confidence level").getAttribute("aria-valuetext")).toBe("90%");
  expect(await figure("expectedShortfall")).toBe(before);
  expectSilence();
});

test("rough figures look rough, and progress and Cancel stay in view", async () => {
  const { page, until, button, control, openSample, expectSilence } = await openApp({
    viewport: { width: 1000, height: 500 },
  });
  await openSample("A small lender");
  await control("Precision").selectOption("0.0002");
  await page.getByText("Refining these rough figures").waitFor();
  const capital = page.locator("#economicCapital .figure");
  expect(await capital.evaluate((own) => getComputedStyle(own, "::before").content)).toContain("≈");
  for (const width of [1000, 360]) {
    await page.setViewportSize({ width, height: 500 });
    await page.evaluate(() => scrollTo(0, 600));
    for (const part of [button("Cancel"), control("Progress")]) {
      const { y, height } = (await part.boundingBox())!;
      expect([y >= 0, y + height <= 500, await page.evaluate(() => scrollY)]).toEqual([true, true, 600]);
    }
  }

  await button("Save report").click();
  await button("Cancel").click();
  await until("cancelled");
  expect(await page.getByRole("status").textContent()).toBe("Cancelled. These figures are rough.");
  await page.getByText("invented-lender-report.html was not written. It was cancelled.").waitFor();
  await expect.poll(() => page.workers().length, { timeout: 20_000 }).toBe(1);
  await button("Run again").click();
  await until("running");
  await page.keyboard.press("Escape");
  await until("cancelled");
  expectSilence();
});

test("a report that was asked for arrives, though the settings and the book change meanwhile", async () => {
  const { page, button, control, figure, rowsOf, openSample, drop, expectSilence } = await openApp();
  await openSample("A small lender");
  await control("Precision").selectOption("0.001");
  const arrival = page.waitForEvent("download");
  await button("Save report").click();
  await control("Confidence level").press("ArrowRight");
  await drop({ "two.csv": TWO_LOANS });
  const report = readFileSync(await (await arrival).path(), "utf8");
  expect(report).toMatch(/Confidence level 99\.9%.*Shipyard/s);
  // At 99.95%, the shortfall is 100 + 40 * 0.00042 / 0.0005.
  expect(await figure("expectedShortfall")).toBe("133.60");
  expect((await rowsOf("Where the risk comes from")).map((row) => [row[0], row[2]])).toEqual([
    ["<b>Mill</b>", "100.00"],
    ["Farm", "33.60"],
  ]);

  await drop({ "bad.csv": "a,b\n1,2" }, "waiting");
  await button("Save report").click();
  await page.getByText("There is no report to save. The book has no figures yet.").waitFor();
  expectSilence();
});
