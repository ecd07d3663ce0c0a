// The app as `credit-tail app --out` writes it, opened from disk.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { BrowserContextOptions, Page } from "playwright-core";
import { afterAll, expect } from "vitest";
import { command, scratch, start } from "../../cli/command.js";
import { useBrowser } from "./browser.js";

export const PHONE = { viewport: { width: 360, height: 720 } };

/** With no correlation, the loss is 0, 40, 100 or 140 with chances 0.89622, 0.00378, 0.09958 and 0.00042. */
export const TWO_LOANS = "id,ead,pd,lgd,rho\n<b>Mill</b>,200,0.1,0.5,0\nFarm,100,0.0042,0.4,0";

/** For one test file: the path of the page. */
export function useAppFile(): string {
  const folder = mkdtempSync(join(tmpdir(), "credit-tail-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  execFileSync(process.execPath, [command, "app", "--out", join(folder, "app.html")]);
  return join(folder, "app.html");
}

export function useApp() {
  const [open, url] = [useBrowser(), pathToFileURL(useAppFile()).href];
  return async function openApp(options: BrowserContextOptions = { viewport: { width: 1366, height: 860 } }) {
    const { page, requests, complaints } = await open(url, { ...options, reducedMotion: "reduce" });
    page.setDefaultTimeout(100_000);
    const until = (state: string) => page.waitForSelector(`[data-state=${state}]`);
    const button = (name: string | RegExp) => page.getByRole("button", { name, exact: true });
    const control = (label: string) => page.getByLabel(label, { exact: true });
    return {
      page,
      until,
      button,
      control,
      figure: (id: string) => page.textContent(`#${id} dd`),
      /** The rows of a card's table, each as the texts of its cells. */
      rowsOf: (card: string) =>
        control(card)
          .locator("tbody tr")
          .evaluateAll((rows) =>
            rows.map((row) => [...row.children].map((cell: any) => cell.innerText.trim())),
          ),
      async openSample(title: string) {
        const menu = control("Invented sample");
        await ((await menu.count()) > 0
          ? menu.selectOption({ label: title })
          : page.getByText(title).click());
        await until("done");
      },
      /** Drops files on the page, and waits until it shows the last one's name. */
      async drop(files: Record<string, string | Uint8Array>, state = "done") {
        const contents = Object.entries(files).map(([name, file]) => [name, [...Buffer.from(file)]] as const);
        await page.evaluate((contents) => {
          const dataTransfer = new DataTransfer();
          for (const [name, bytes] of contents)
            dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }, contents);
        await page
          .locator("aside, .notices")
          .getByText(contents.at(-1)![0])
          .first()
          .waitFor({ state: "attached" });
        await until(state);
      },
      async save(kind: string) {
        const [download] = await Promise.all([page.waitForEvent("download"), button(`Save ${kind}`).click()]);
        return { name: download.suggestedFilename(), contents: readFileSync(await download.path()) };
      },
      /** A blob is the page's own memory. */
      expectSilence: () =>
        expect([...requests.filter((request) => !request.startsWith("blob:")), ...complaints]).toEqual([]),
    };
  };
}

/** What the command prints with --json, in a folder with these files. */
export async function commandJson(files: Record<string, string>, ...args: string[]) {
  const { ended } = start(process.execPath, [command, ...args, "--json", "--threads", "1"], {
    cwd: scratch(files),
  });
  const { status, stdout, stderr } = await ended;
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Holds a figure of the page, such as "1,234.50", to the rounding of an amount. */
export function expectShown(text: string | null, amount: number, unit = 1): void {
  const digits = /[-+]?[\d,.]+/.exec(text!)![0].replaceAll(",", "");
  expect(Number(digits), text!).toBe(Number((amount / unit).toFixed(digits.split(".")[1]?.length ?? 0)));
}

/** The pairs of labels that overlap in any chart. It fails if there is no label to judge. */
export async function overlappingLabels(page: Page): Promise<string[]> {
  const labels = await page
    .locator("svg text")
    .evaluateAll((labels) =>
      labels.map((label) => ({ text: label.textContent, box: label.getBoundingClientRect().toJSON() })),
    );
  expect(labels.length).toBeGreaterThan(5);
  // A line's box is taller than its letters.
  const overlap = (a: DOMRect, b: DOMRect) =>
    Math.min(a.right, b.right) > Math.max(a.left, b.left) &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.2 * Math.min(a.height, b.height);
  return labels.flatMap((a, place) =>
    labels.slice(place + 1).flatMap((b) => (overlap(a.box, b.box) ? [`${a.text} / ${b.text}`] : [])),
  );
}

/** Whether the page is no wider than its window. */
export const fitsWidth = (page: Page) =>
  page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);
