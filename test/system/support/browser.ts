import type { Browser, BrowserContextOptions } from "playwright-core";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { launchChromium } from "../../../scripts/chromium.mjs";

/**
 * One browser for a test file. The function that it gives opens a page for one test, and records every request
 * but the page's own, and every error, console warning and dialog.
 */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  return async function open(url: string, options: BrowserContextOptions = {}) {
    const context = await browser.newContext(options);
    onTestFinished(() => context.close());
    const page = await context.newPage();
    const requests: string[] = [];
    const complaints: string[] = [];
    context.on("request", (request) => void (request.url() !== url && requests.push(request.url())));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => {
      if (["error", "warning"].includes(message.type())) complaints.push(message.text());
    });
    page.on("dialog", (dialog) => {
      complaints.push(`A dialog opened: ${dialog.message()}`);
      return dialog.dismiss();
    });
    await page.goto(url);
    return { page, requests, complaints };
  };
}
