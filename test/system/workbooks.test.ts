// Every command's workbook opens in LibreOffice, which then shows the same figures and labels.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { command, root, scratch, start } from "../cli/command.js";
import { readTabs } from "../support/workbooks.js";

const HEADER = "id,sector,count,ead,pd,lgd,rho,return\n";
const FILES = {
  "book.csv": `${HEADER}007,=1+1,200,3,0.02,0.5,0.2,0.01\nÅngström <&>,Trade,300,1,0.01,0.4,0.15,0.004\n`,
  "loans.csv": `${HEADER}new,Trade,1,2,0.01,0.4,0.15,0.004\n`,
  "march.csv": `${HEADER}007,=1+1,150,3,0.01,0.5,0.2,0.01\n`,
  "terms.json": '{ "fundingRates": 0.03, "targetReturn": 0.12, "riskFreeReturn": 0.02 }',
};
const LINES = [
  "analyze book.csv --by sector",
  "report book.csv --by sector --exposure-limit 500",
  "what-if book.csv --add loans.csv --exposure-limit 1",
  "price book.csv --loans loans.csv --terms terms.json",
  "report book.csv --by sector --capital --fix common=-2",
  "capital book.csv --by sector",
  "stress book.csv --fix common=-2 --by sector",
  "stress book.csv --reverse 40",
  "explain book.csv --before march.csv --by sector",
  "compare book.csv",
  "optimize book.csv",
  "optimize book.csv --points 3",
  `calibrate defaults ${join(root, "examples/histories/defaults.csv")}`,
];

test("LibreOffice opens and saves every command's workbook, with no cell changed", async () => {
  const cwd = scratch(FILES);
  const names = LINES.map((_, place) => `${place}.xlsx`);
  for (const [place, line] of LINES.entries()) {
    const args = [command, ...line.split(" "), "--out", names[place]];
    const { status, stderr } = await start(process.execPath, args, { cwd }).ended;
    expect(status, `${line}: ${stderr}`).toBe(0);
  }
  const profile = `-env:UserInstallation=${pathToFileURL(join(cwd, "profile"))}`;
  execFileSync("soffice", [profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved", ...names], {
    cwd,
  });

  // LibreOffice keeps 15 digits.
  const contents = (path: string) =>
    JSON.stringify(
      Object.entries(readTabs(readFileSync(join(cwd, path)))).map(([name, { rows }]) => [name, rows]),
      (_, value) => (typeof value === "number" ? Number(value.toPrecision(9)) : value),
    );
  for (const [place, name] of names.entries())
    expect(contents(`saved/${name}`), LINES[place]).toBe(contents(name));
  expect(readTabs(readFileSync(join(cwd, "saved/0.xlsx")))["All rows"].rows.slice(0, 2)).toMatchObject([
    { id: "007", sector: "=1+1", Exposure: 600 },
    { id: "Ångström <&>", Exposure: 300 },
  ]);
});
