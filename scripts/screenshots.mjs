// node scripts/screenshots.mjs  refreshes the app's pictures in docs/images. It needs a build, and Chromium.
import { builtApp } from "./app.mjs";
import { launchChromium } from "./chromium.mjs";
import { readText, replaceFile } from "./files.mjs";

/** The invented bank as another system might export it, with one bad cell. */
function exportOfBank() {
  const rows = readText("examples/bank.csv").trim().split("\n").slice(1, -2);
  const lines = rows.map((row, place) => {
    const [id, obligor, sector, , rating, , , ead, , lgd] = row.split(",");
    return [id, obligor, sector, place === 3 ? "n/a" : ead, rating, Math.round(100 * lgd)].join(";");
  });
  return ["Contract;Customer;Industry;Drawn;Score;Severity", ...lines].join("\n");
}
const MEANINGS = {
  Contract: "id",
  Customer: "obligor",
  Industry: "factor",
  Drawn: "ead",
  Score: "rating",
  Severity: "lgd",
};

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1366, height: 830 } });
page.setDefaultTimeout(120_000);
const press = (name) => page.getByRole("button", { name }).click();
async function shoot(name, selector = "[data-state=done]") {
  await page.waitForSelector(selector);
  await page.mouse.move(0, 0);
  replaceFile(`docs/images/${name}.png`, await page.screenshot({ animations: "disabled" }));
}

replaceFile("build/app.html", builtApp());
await page.goto(new URL("../build/app.html", import.meta.url).href);
await press("A regional bank");
await shoot("app");

for (const name of ["What if", "Halve", "Add a loan"]) await press(name);
await shoot("app-what-if");

await page
  .getByLabel("Choose a file")
  .setInputFiles({ name: "export.csv", mimeType: "text/csv", buffer: Buffer.from(exportOfBank()) });
for (const [header, meaning] of Object.entries(MEANINGS))
  await page.getByLabel(`Meaning of ${header}`).selectOption(meaning);
await page.getByLabel("Unit of Severity").selectOption("percent");
await shoot("app-columns", "[data-state=waiting]");
await browser.close();
