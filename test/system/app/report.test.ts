// The page against the files that it saves.
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { readTabs } from "../../support/workbooks.js";
import { commandJson, expectShown, overlappingLabels, useApp } from "../support/app.js";

const openApp = useApp();

const SAMPLES = ["A regional bank", "A small lender", "20,000 business loans"];
const LEVELS = ["90%", "95%", "97.5%", "99%", "99.5%", "99.9%", "99.95%", "99.97%", "99.99%"];

/** A name, its share of the expected shortfall, and its contribution. */
type Contributor = [name: string, share: string, amount: string];

const onPage = (page: Page): Promise<Contributor[]> =>
  page
    .locator(".contributors tbody tr")
    .evaluateAll((rows) =>
      rows.map(
        (row) =>
          [".name", ".bar.risk", ".figure"].map(
            (part) => row.querySelector(part)!.lastChild!.textContent,
          ) as any,
      ),
    );

async function borrowersIn(report: Page): Promise<Contributor[]> {
  const chart = report.getByLabel("The largest contributions to");
  const texts = (mark: string) => chart.locator(`[aria-label="${mark}"] text`).allTextContents();
  const [names, figures] = [await texts("y-axis tick label"), await texts("text")];
  return figures.map((text, place) => {
    const [, amount, share] = /(.*) \((.*)\)/.exec(text)!;
    return [names[place], share, amount];
  });
}

const segmentsIn = (report: Page): Promise<Contributor[]> =>
  report
    .locator("figure", { hasText: "Exposure, risk and capital" })
    .locator("table")
    .evaluate((table: HTMLTableElement) => {
      const [header, ...rows] = [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent!));
      const share = header.lastIndexOf("Share");
      const amount = header.indexOf("Expected loss") + 1;
      return rows.slice(0, -1).map((row) => [row[0], row[share], row[amount]] as Contributor);
    });

test.each(SAMPLES)(
  "%s: at every level the report has the page's contributors, and no labels overlap",
  async (title) => {
    const { page, until, control, openSample, save, expectSilence } = await openApp();
    const report = await page.context().newPage();
    await openSample(title);
    await control("Precision").selectOption("0.02");
    for (const level of LEVELS) {
      await control("Confidence level").press(level === LEVELS[0] ? "Home" : "ArrowRight");
      await until("done");
      await report.setContent(String((await save("report")).contents));
      const [scope] = /Confidence level \S+ · Amounts in (millions|the book)/.exec(
        (await page.textContent(".scope"))!,
      )!;
      expect(scope).toContain(level);
      expect(await report.textContent("body > header")).toContain(scope);

      await control("Contributors by").selectOption({ label: "By sector" });
      expect(await segmentsIn(report), level).toEqual(await onPage(page));
      await control("Contributors by").selectOption({ label: "By borrower" });
      expect((await borrowersIn(report)).slice(0, 10), level).toEqual(await onPage(page));

      expect(await overlappingLabels(report), `The report at ${level}`).toEqual([]);
      for (const width of [360, 1366]) {
        await page.setViewportSize({ width, height: 860 });
        await page.waitForFunction(() => {
          const chart = document.querySelector(".chart")!;
          return Number(chart.firstElementChild!.getAttribute("width")) === chart.clientWidth;
        });
        expect(await overlappingLabels(page), `The page at ${level}, ${width} wide`).toEqual([]);
      }
    }
    expectSilence();
  },
);

// The lender is simulated, so only the same run gives the same figures.
test.each(SAMPLES)("%s: the workbook and the saved job have the page's figures", async (title) => {
  const { page, figure, openSample, save, expectSilence } = await openApp();
  await openSample(title);
  const unit = (await page.textContent(".scope"))!.includes("millions") ? 1e6 : 1;
  const job = await save("job");
  const { risk, contributions } = await commandJson(
    { [job.name]: String(job.contents) },
    "analyze",
    job.name,
  );
  const tabs = readTabs((await save("workbook")).contents);
  const segments = Object.entries(tabs).find(([name]) => /sector/i.test(name))![1].rows;

  expectShown(await figure("expectedShortfall"), risk[0].expectedShortfall, unit);
  for (const [name, , amount] of await onPage(page)) {
    expectShown(amount, contributions.rows.find(({ id }) => id === name).expectedShortfall, unit);
    expectShown(
      amount,
      segments.find((row) => Object.values(row)[0] === name)["Contribution to expected shortfall 99.9%"],
      unit,
    );
  }
  expectSilence();
});
