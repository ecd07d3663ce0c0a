import { build } from "esbuild";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { command, root, scratch, start } from "../cli/command.js";
import { useBrowser } from "./support/browser.js";

const open = useBrowser();

const BANK = join(root, "examples/bank.json");
const LIMITS = ["--exposure-limit", "2e9", "--risk-limit", "0.06", "--target-return", "0.12"];

/** Runs the command, and gives the address of what it wrote. */
async function report(args: string[], files = {}): Promise<string> {
  const cwd = scratch(files);
  const { status, stderr } = await start(process.execPath, [command, "report", ...args, "--out", "r.html"], {
    cwd,
  }).ended;
  expect(status, stderr).toBe(0);
  return pathToFileURL(join(cwd, "r.html")).href;
}

test("the example bank's report asks for nothing, logs nothing, and fits a desk, a phone and paper", async () => {
  const { page, requests, complaints } = await open(await report([BANK, ...LIMITS]));
  expect(await page.getByRole("img").count()).toBe(6);

  for (const width of [1280, 730, 360]) {
    await page.setViewportSize({ width, height: 800 });
    const layout = await page.evaluate(() => {
      const labels = [...document.querySelectorAll<SVGTextElement>("svg text")];
      const isOutside = (label: SVGTextElement) => {
        const [own, chart] = [label, label.ownerSVGElement!].map((element) =>
          element.getBoundingClientRect(),
        );
        return own.left < chart.left - 2 || own.right > chart.right + 2;
      };
      return {
        width: document.documentElement.scrollWidth,
        outside: labels.filter(isOutside).map((label) => label.textContent),
        leastHeight: Math.min(...labels.map((label) => label.getBoundingClientRect().height)),
      };
    });
    expect(layout).toMatchObject({ width, outside: [] });
    expect(Math.round(layout.leastHeight)).toBeGreaterThanOrEqual(9);
  }

  const sheets = (await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type \/Page\b/g)!;
  expect(sheets.length).toBeLessThanOrEqual(4);
  expect({ requests, complaints }).toEqual({ requests: [], complaints: [] });
});

test("markup in a name, a column or the title stays text, even without the page's own policy", async () => {
  const names = [
    "<img src=x.png>",
    "</svg><u>a</u>",
    "<script>f()</script>",
    "&lt;b&gt; \"q\" 'r'",
    "]]><!--",
  ];
  const [column, title] = ["\"><u x='", "</title><u>Board</u>"];
  const portfolio = names.map((id, i) => ({
    id,
    [column]: id,
    ead: 10 + i,
    pd: 0.05,
    lgd: 0.5,
    rho: 0.2,
    return: 0.01 * i,
  }));
  const args = ["job.json", "--by", column, "--title", title, "--exposure-limit", "1"];
  const url = await report(args, { "job.json": JSON.stringify({ portfolio }) });
  const [guarded, bare] = [readFileSync(new URL(url), "utf8"), /<meta http-equiv[^>]*>/];
  expect(guarded).toMatch(bare);
  writeFileSync(new URL(url), guarded.replace(bare, ""));

  const { page, requests, complaints } = await open(url);
  expect(await page.locator("img, script, u").count()).toBe(0);
  expect(await page.title()).toBe(title);
  expect(await page.locator("svg text").allTextContents()).toEqual(expect.arrayContaining(names));
  expect(await page.locator("tbody th").allTextContents()).toEqual(expect.arrayContaining(names));
  expect({ requests, complaints }).toEqual({ requests: [], complaints: [] });
});

test("a page and a Web Worker make the same report as Node, from a bundle without the solver", async () => {
  const job = {
    portfolio: [1, 2, 3, 4].map((i) => ({
      sector: `S${i % 2}`,
      count: 50,
      ead: i,
      pd: 0.01 * i,
      lgd: 0.5,
      rho: 0.2,
      return: 0.01,
    })),
    contributions: { by: "sector" },
    scenarios: 5000,
  };
  const contents = `import { createReport } from "credit-tail/report";
    globalThis.made = createReport(${JSON.stringify(job)});`;
  const bundled = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    write: false,
    minify: true,
    platform: "browser",
  });
  const script = bundled.outputFiles[0].text;
  expect(script).not.toContain("HiGHS");

  const folder = scratch({
    "app.js": script,
    "index.html": '<!doctype html><meta charset="utf-8"><script src="app.js"></script>',
  });
  const { page, complaints } = await open(pathToFileURL(join(folder, "index.html")).href);
  const inPage = await page.evaluate(() => (globalThis as any).made);
  const inWorker = await page.evaluate((source) => {
    const worker = new Worker(URL.createObjectURL(new Blob([source, ";made.then(postMessage)"])));
    return new Promise((resolve, reject) =>
      Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: reject }),
    );
  }, script);

  const { createReport } = await import(pathToFileURL(join(root, "dist/node/report.js")).href);
  const inNode = await createReport(job);
  expect(inPage).toBe(inNode);
  expect(inWorker).toBe(inNode);
  expect(complaints).toEqual([]);
});
