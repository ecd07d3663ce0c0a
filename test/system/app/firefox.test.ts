import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TWO_LOANS, useAppFile } from "../support/app.js";
import { answerInFirefox } from "../support/firefox.js";

const path = useAppFile();

/** It works the app in a frame, under the app's own policy. */
const VISITOR = `
  const frame = Object.assign(document.createElement("iframe"), { src: "/app.html", width: 1200, height: 800 });
  await new Promise((resolve) => document.body.append(Object.assign(frame, { onload: resolve })));
  const { document: page, DataTransfer, File, Event } = frame.contentWindow;
  const pause = () => new Promise((resolve) => setTimeout(resolve, 100));
  async function find(selector) {
    do await pause();
    while (!page.querySelector(selector));
    return page.querySelector(selector);
  }
  const press = async (text) => (await pause(), [...page.querySelectorAll("button")].find((own) => own.textContent === text).click());
  const figure = async (selector) => (await find("[data-state=done]"), (await find(selector)).textContent);

  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([${JSON.stringify(TWO_LOANS.replace("ead", "Betrag").replaceAll(",", ";"))}], "two.csv"));
  Object.assign(await find("[type=file]"), { files: dataTransfer.files }).dispatchEvent(new Event("change"));
  const menu = Object.assign(await find("[aria-label='Meaning of Betrag']"), { value: "ead" });
  for (const type of ["pointerdown", "change"]) menu.dispatchEvent(new Event(type, { bubbles: true }));
  await find("[data-state=done]");
  await press("Show the risk");
  const shortfall = await figure("#expectedShortfall dd");
  await press("Farm");
  await press("Drop");
  const change = await figure("#expectedShortfall-change span");
  await fetch("/answer", { method: "POST", body: JSON.stringify({ shortfall, change }) });`;

test("in Firefox a column is given its meaning, the book is analysed, and a borrower is dropped", async () => {
  const { shortfall, change } = await answerInFirefox(VISITOR, { "/app.html": readFileSync(path, "utf8") });
  // At 99.9%, the shortfall is 100 + 40 * 0.00042 / 0.001. The change is simulated, to 0.5% of the book's.
  expect(shortfall).toBe("116.80");
  expect(Math.abs(Number(change) + 16.8)).toBeLessThan(2 * 0.005 * 116.8);
});
