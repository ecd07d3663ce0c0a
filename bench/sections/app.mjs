/* global document, MutationObserver, requestAnimationFrame -- `timed` runs in the page. */
import { builtApp } from "../../scripts/app.mjs";
import { launchChromium } from "../../scripts/chromium.mjs";
import { median } from "../measure.mjs";
import { figure, printTable } from "../report.mjs";

export const title = "What-ifs in the app";

const VISITS = 3;
const BORROWERS = ["L11", "L222", "L3333", "L14444", "L19999"];

/** Milliseconds from a click to the frame that shows the final figures. */
const timed = (button) =>
  button.evaluate(
    (button) =>
      new Promise((resolve) => {
        const start = performance.now();
        const observer = new MutationObserver(() => {
          if (!document.querySelector("[data-state=done]")) return;
          observer.disconnect();
          requestAnimationFrame(() => resolve(performance.now() - start));
        });
        observer.observe(document.body, { subtree: true, attributes: true, childList: true });
        button.click();
      }),
  );

async function visit(browser, html) {
  const page = await browser.newPage();
  const button = (name) => page.getByRole("button", { name, exact: true });
  await page.setContent(html);
  const first = await timed(page.getByText("20,000 business loans"));
  const preparing = await timed(button("What if"));
  const times = { Largest: [], Others: [], Loan: [] };
  for (const name of ["Halve", "Double", "Drop"]) times.Largest.push(await timed(button(name)));
  for (const id of BORROWERS) {
    await button("Undo all").click();
    await page.getByLabel("Find a borrower").fill(id);
    await page.getByRole("button", { name: new RegExp(`^${id} `) }).click();
    await page.waitForSelector("[data-state=done]");
    times.Others.push(await timed(button("Double")));
  }
  times.Loan.push(await timed(button("Add a loan")));
  await page.close();
  return { first, preparing, ...times };
}

export async function run() {
  const [browser, html, visits] = [await launchChromium(), builtApp(), []];
  for (let count = 0; count < VISITS; count++) visits.push(await visit(browser, html));
  await browser.close();
  const first = median(visits.map((one) => one.first));
  const row = (step, key) => {
    const times = visits.flatMap((one) => one[key]);
    return {
      Step: step,
      "Median ms": figure(median(times)),
      "Longest ms": figure(Math.max(...times)),
      "Of the first analysis": `${figure((100 * median(times)) / first)}%`,
    };
  };
  console.log(`The sample of 20,000 loans, in ${VISITS} fresh pages of Chromium, on every core.`);
  console.log(
    "Each time is from the click to the frame with the final figures: for a what-if, capital and fair rate.",
  );
  printTable([
    row("First analysis, with reading", "first"),
    row("Preparing, if What if is opened at once", "preparing"),
    row("Resize or drop the largest contributor", "Largest"),
    row("Double another borrower", "Others"),
    row("Add a loan", "Loan"),
  ]);
}
