import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPage } from "../report/page.js";
import { command, scratch, start } from "./command.js";

const HEADER = "id,count,ead,pd,lgd,rho,return\n";
const BOOK = `${HEADER}Safe,100,1,0.005,0.5,0.2,0.002\nRisky,100,1,0.05,0.5,0.2,0.02\n`;

async function run(book: string, ...flags: string[]) {
  const cwd = scratch({ "book.csv": book });
  const args = [command, "report", "book.csv", "--method", "asymptotic", "--out", "r.html", ...flags];
  const ended = await start(process.execPath, args, { cwd }).ended;
  const file = join(cwd, "r.html");
  return { ...ended, page: existsSync(file) ? readPage(readFileSync(file, "utf8")) : undefined };
}

test("a book with returns gets RAROC and a frontier, and the flags reach the page", async () => {
  const limits = ["--exposure-limit", "150", "--risk-limit", "0.1", "--concentration-limit", "0.6"];
  const returns = ["--target-return", "0.15", "--risk-free-return", "0.04"];
  const { status, stdout, page } = await run(BOOK, "--title", "Board", ...limits, ...returns);
  expect([status, stdout]).toEqual([0, ""]);
  expect(page.texts("h1")).toEqual(["Board"]);
  expect(new Set(page.rows("Use of limits").map((row) => row[4]))).toEqual(
    new Set(["150.000", "10.0%", "60.0%"]),
  );
  expect(page.text).toContain(
    "RAROC limit (11.0%), the stop-loss limit (0%) and the destruction limit (-4.0%)",
  );
  expect(page.all("circle", page.figure("Efficient frontier"))).toHaveLength(9);
});

test("--before, --capital and --fix each add their section", async () => {
  const flags = ["--no-frontier", "--before", "book.csv", "--capital", "--fix", "common=-2"];
  const { page } = await run(BOOK, ...flags, "--by", "id", "--by", "pd");
  expect(page.texts("h2")).toEqual(
    expect.arrayContaining(["From regulatory to economic capital", "Under stress"]),
  );
  expect(page.text).toContain("Nothing moved the expected shortfall.");
  expect((await run(BOOK, "--before-sheet", "March")).stderr).toMatch(/need --before/);
});

test("a frontier over many segments is left out, and both the page and the terminal say so", async () => {
  const rows = Array.from({ length: 51 }, (_, i) => `L${i},1,1,0.01,1,0.2,0.01\n`);
  const { stderr, page } = await run(HEADER + rows.join(""));
  expect(stderr).toMatch(/^warning: The report has no efficient frontier.*--by/m);
  expect(page.texts(".warnings li").join()).toContain("no efficient frontier");
});

test.each([
  [["--out", "r.pdf"], "must end in .html"],
  [["--risk-limit", "8"], "limits.riskPerExposure is 8"],
])("%j is bad input, and writes nothing", async (flags, message) => {
  expect(await run(BOOK, ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
    page: undefined,
  });
});
