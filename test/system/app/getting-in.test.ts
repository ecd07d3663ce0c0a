import { parquetWriteBuffer } from "hyparquet-writer";
import { utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { utils, write } from "@e965/xlsx";
import type { Locator } from "playwright-core";
import { expect, test } from "vitest";
import { scratch } from "../../cli/command.js";
import { workbook } from "../../input/helpers.js";
import { commandJson, expectShown, fitsWidth, PHONE, TWO_LOANS, useApp } from "../support/app.js";

const openApp = useApp();

const EXPORT = `Kreditbestand

Kredit;Kunde;Branche;Betrag;Note;Verlustquote
K1;Bauer;Bau;1.200,50;BB;45
K2;Bauer;Bau;800,00;BB;32,5
K3;Meier;Handel;2.500,00;B;60
K4;Huber;Handel;4.000,00;BBB;45
K5;Vogel;Bau;300,25;B;50
`;
const FILE = { name: "export.csv", mimeType: "text/csv", buffer: Buffer.from(EXPORT) };
const MEANINGS = {
  Kredit: "id",
  Kunde: "obligor",
  Branche: "factor",
  Betrag: "ead",
  Note: "rating",
  Verlustquote: "lgd",
};

const expectedLoss = ({ BBB, BB, B }) =>
  (1200.5 * 0.45 + 800 * 0.325) * BB + (2500 * 0.6 + 300.25 * 0.5) * B + 4000 * 0.45 * BBB;

test("an export with its own headers, semicolons and ratings gets to a result with the mouse alone", async () => {
  const { page, until, button, control, figure, rowsOf, save, expectSilence } = await openApp();
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByText("Choose a loan book").click(),
  ]);
  await chooser.setFiles(FILE);
  await page.getByText("Exposure is missing").waitFor();
  // A menu's list is the system's own, which no test can click in. This has Chromium draw it in the page.
  await page.addStyleTag({ content: "select, ::picker(select) { appearance: base-select }" });
  async function pick(menu: string, value: string) {
    await control(menu).click();
    await control(menu).locator(`[value=${value}]`).click();
  }
  for (const [header, meaning] of Object.entries(MEANINGS)) await pick(`Meaning of ${header}`, meaning);
  await page.getByText("choosing “Percent” in its menu “Unit”").waitFor();
  await pick("Unit of Verlustquote", "percent");
  await page.getByText("Give each rating a PD.").waitFor();
  await control("PD of B, slider").click();
  const B = Number(await control("PD of B").inputValue()) / 100;
  await button("Fill the gaps with invented PDs").click();
  await until("done");
  await button("Show the risk").click();

  expect(B).not.toBe(0.04);
  expectShown(await figure("expectedLoss"), expectedLoss({ BBB: 0.002, BB: 0.009, B }));
  expect((await rowsOf("Where the risk comes from")).map(([name]) => name).sort()).toEqual(["Bau", "Handel"]);
  expect(await control("Warnings").textContent()).toContain("Some PDs by rating are invented");

  const job = await save("job");
  const { risk } = await commandJson(
    { [job.name]: String(job.contents), "export.csv": EXPORT },
    "analyze",
    job.name,
  );
  for (const key of ["valueAtRisk", "expectedShortfall", "economicCapital"])
    expectShown(await figure(key), risk[0][key]);

  // The mapping and the PDs outlive the page, and reach no other file.
  await page.reload();
  await page.getByText("Choose export.csv again").waitFor();
  await page.setInputFiles("[type=file]", FILE);
  await until("done");
  expectShown(await figure("expectedShortfall"), risk[0].expectedShortfall);
  await control("Choose a file").setInputFiles({ ...FILE, name: "other.csv" });
  await page.getByText("Exposure is missing").waitFor();
  expectSilence();
});

test("the same export gets to a result by keyboard, at a phone's width", async () => {
  const { page, until, button, control, figure, expectSilence } = await openApp(PHONE);
  const { keyboard } = page;
  async function tabTo(target: Locator, key = "Tab") {
    await target.waitFor({ state: "attached" });
    for (let presses = 0; !(await target.evaluate((own) => own === document.activeElement)); presses++) {
      expect(presses, `Tab reaches ${target}`).toBeLessThan(30);
      await keyboard.press(key);
    }
    const { x, y, width, height } = (await target.boundingBox())!;
    // The status bar takes the last 68 pixels.
    expect(x < 360 && x + width > 0 && y >= 0 && y + height <= 720 - 68, `${target} is in view`).toBe(true);
  }
  async function arrowTo(menu: Locator, value: string) {
    await tabTo(menu);
    for (let presses = 0; (await menu.inputValue()) !== value; presses++) {
      expect(presses).toBeLessThan(20);
      await keyboard.press("ArrowDown");
    }
  }

  // Listening asks Chromium to hand over its file dialog, and a key can overtake that request. A script cannot.
  const dialog = page.waitForEvent("filechooser");
  await tabTo(page.locator("[type=file]"));
  await keyboard.press("Space");
  await (await dialog).setFiles(FILE);
  for (const [header, meaning] of Object.entries(MEANINGS))
    await arrowTo(control(`Meaning of ${header}`), meaning);
  await arrowTo(control("Unit of Verlustquote"), "percent");
  expect(await fitsWidth(page)).toBe(true);
  for (const [rating, text] of Object.entries({ BBB: "0,3", BB: "1.25", B: "5%" })) {
    await tabTo(control(`PD of ${rating}`));
    await keyboard.type(text);
  }
  await tabTo(button("Show the risk"));
  await keyboard.press("Enter");
  await until("done");
  expectShown(await figure("expectedLoss"), expectedLoss({ BBB: 0.003, BB: 0.0125, B: 0.05 }));

  for (const name of ["Handel", "Meier"]) {
    await tabTo(button(name));
    await keyboard.press("Enter");
    expect(await fitsWidth(page)).toBe(true);
  }
  await tabTo(button("Drop"));
  await keyboard.press("Enter");
  await until("done");
  expect(await page.textContent("#exposure-change")).toMatch(/^-2,500\.0/);
  expect(await fitsWidth(page)).toBe(true);
  expectSilence();
});

test("bad cells are marked in every kind of file", async () => {
  const { page, drop, expectSilence } = await openApp();
  const rows = [
    ["id", "ead", "pd", "lgd"],
    ["a", 1, 0.1, 0.5],
    ["b", -7, 0.1, 0.5],
    ["c", 2, 0.1, null],
  ];
  const saved = (bookType) => write(utils.book_new(utils.aoa_to_sheet(rows)), { type: "buffer", bookType });
  const columnData = rows[0].map((name, index) => ({ name, data: rows.slice(1).map((row) => row[index]) }));
  const files = {
    "semicolons.csv": ["Loans\n\nid;ead;pd;lgd\na;1,5;0,1;0,5\nb;-7;0,1;0,5\nc;2;0,1;", "B5", "D6"],
    "packed.csv.gz": [gzipSync(rows.join("\n")), "B3", "D4"],
    "book.xlsx": [workbook({ Loans: [["Loans"], ...rows] }), "B4", "D5"],
    "old.xls": [saved("xls"), "B3", "D4"],
    "book.ods": [saved("ods"), "B3", "D4"],
    "rows.json": [JSON.stringify(rows), "B3", "D4"],
    "book.parquet": [new Uint8Array(parquetWriteBuffer({ columnData } as any)), "B2", "D3"],
  };
  const shown = async () => ({
    addresses: await page.locator("[role=alert] li > b").allTextContents(),
    cells: await page.locator("mark").allTextContents(),
  });
  for (const [name, [contents, ...addresses]] of Object.entries(files)) {
    await drop({ [name]: contents }, "waiting");
    expect(await shown(), name).toEqual({ addresses, cells: ["-7", "(empty)"] });
  }
  await drop({ "ragged.csv": "id,ead,pd,lgd\na,1,0.1,0.5\nb,1,000,0.1,0.5\nc,1,0.1,0.5" }, "waiting");
  expect(await shown()).toEqual({ addresses: ["Line 3"], cells: ["b", "1", "000", "0.1,0.5"] });
  // Only the model can refuse this one.
  await drop({ "high.csv": "id,ead,pd,lgd\na,1,0.1,0.5\nb,1,3,0.5" }, "failed");
  expect(await shown()).toEqual({ addresses: ["C3"], cells: ["3"] });
  await drop({ "two.csv": TWO_LOANS, "matrix.csv": ",North,South\nNorth,1,high\nSouth,0.5,1" }, "failed");
  expect(await shown()).toEqual({ addresses: ["C2"], cells: ["high"] });
  expectSilence();
});

test("a message opens the control that it names, and a wrong entry is not taken", async () => {
  const { page, until, control, drop, expectSilence } = await openApp();
  const sheet = (ead: number) => [
    ["id", "ead", "pd"],
    ["a", ead, 0.1],
  ];
  await drop({ "book.xlsx": workbook({ March: sheet(100), June: sheet(200) }) }, "waiting");
  expect(await page.getByRole("alert").textContent()).toContain("Choose one with “Sheet”.");
  expect(await control("Delimiter").count()).toBe(0);
  await control("Sheet").selectOption("June");
  await control("LGD").fill("40");
  await until("done");
  await control("LGD").fill("140");
  await page.getByText("Not used: write a number from 0 to 100.").waitFor();
  await until("waiting");
  expectSilence();
});

test("a file that changed on disk says so, and can still be read as it was", async () => {
  const { page, until, button, control, figure, expectSilence } = await openApp();
  const path = join(scratch({ "two.csv": TWO_LOANS }), "two.csv");
  utimesSync(path, 1e9, 1e9);
  await page.setInputFiles("[type=file]", path);
  await until("done");
  writeFileSync(path, TWO_LOANS.replace("200", "400"));
  await button("Columns").click();
  await control("Unit of pd").selectOption("percent");
  await page.getByText("two.csv has changed on disk.").waitFor();
  await until("done");
  await button("Risk").click();
  expectShown(await figure("expectedLoss"), 0.10168);

  await control("Choose it again").setInputFiles(path);
  await page.getByText("has changed on disk").waitFor({ state: "detached" });
  await until("done");
  expectShown(await figure("expectedLoss"), 0.20168);
  expectSilence();
});
