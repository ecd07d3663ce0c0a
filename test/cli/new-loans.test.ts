import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { workbook } from "../input/helpers.js";
import { readTabs } from "../support/workbooks.js";
import { command, scratch, start } from "./command.js";
import { writeFileSync } from "node:fs";

// Two independent loans, whose ES at 95% is 340. The export has its own headers, and PDs in percent.
const FILES = {
  "book.csv": "id;obligor;sector;Limit used;PD;rho\nMill;Mill;Industry;600;10;0\nShop;Shop;Trade;200;20;0\n",
  "loans.csv":
    "id;obligor;sector;Limit used;PD;rho;maturity;Offered rate\nN1;Mill;Industry;100,0;;;1;20%\nN2;New;Trade;2;0;0;1;\n",
  "limits.csv": "by,on,exposure\nsector,Industry,650\n",
  "terms.csv": "Funding rate,Target return,Risk-free return\n3%,12%,2%\n",
};
const FLAGS = [
  "--column",
  "ead=Limit used",
  ..."--unit pd=percent --set lgd=0.5 --level 0.95 --method convolution".split(" "),
];
const run = (line: string, cwd = scratch(FILES)) =>
  start(process.execPath, [command, ...line.split(" "), ...FLAGS], { cwd }).ended;
const near = (value: number) => expect.closeTo(value, 6);

test("what-if reads new loans as the book is read, and names those that break a limit", async () => {
  const folder = scratch(FILES);
  const { stdout } = await run(
    "what-if book.csv --add loans.csv --limits limits.csv --json --out a.xlsx",
    folder,
  );
  // N1 defaults with Mill, which is in all of the tail, and N2 never does.
  expect(JSON.parse(stdout)).toMatchObject({
    change: { exposure: 102, expectedLoss: near(5), risk: [{ expectedShortfall: near(50) }] },
    breaches: [{ by: "sector", id: "Industry", before: 600, after: 700, limit: 650, loans: ["N1"] }],
  });
  const tabs = readTabs(readFileSync(join(folder, "a.xlsx")));
  expect(tabs["What if"].rows).toContainEqual({
    Figure: "Expected shortfall 95%",
    Before: near(340),
    After: near(390),
    Change: near(50),
  });
  expect(tabs.Limits.rows[0]).toMatchObject({ Loans: "N1", After: 700 });
});

test("what-if takes updates from a workbook, with removals and resizing, and prints a table", async () => {
  const folder = scratch(FILES);
  writeFileSync(
    join(folder, "u.xlsx"),
    workbook({
      Updates: [
        ["id", "PD"],
        ["Mill", 20],
      ],
    }),
  );
  const { stdout } = await run("what-if book.csv --update u.xlsx --by sector --resize Trade=0.5", folder);
  expect(stdout).toMatch(/^Expected loss +50\.00 +70\.00 +20\.00$/m);
  expect((await run("what-if book.csv --remove Shop", folder)).stdout).toMatch(/^Exposure .* -200\.00$/m);
});

test("price gives a row for each loan on its own", async () => {
  const { stdout } = await run(
    "price book.csv --loans loans.csv --terms terms.csv --limits limits.csv --json",
  );
  // For one year: 0.9 (1 + r) + 0.1 (1 + r) / 2 = 1.03 + 0.45 (0.12 - 0.02), with capital of 50 - 5 on 100.
  const rate = 1.075 / 0.95 - 1;
  expect(JSON.parse(stdout)).toMatchObject([
    {
      id: "N1",
      capital: near(45),
      rate: near(rate),
      margin: near(0.2 - rate),
      breaches: [{ id: "Industry" }],
    },
    { id: "N2", capital: near(0), rate: near(0.03), breaches: [] },
  ]);
});

test.each([
  ["what-if book.csv", {}, /no change/],
  ["what-if book.csv --remove Mil", {}, /no row has the id "Mil".*"Mill"/],
  ["what-if book.csv --add loans.csv", { "loans.csv": "id,ead,pd\nN1,1,x\n" }, /loans\.csv: .*line 2.*"x"/],
  [
    "what-if book.csv --remove Mill --limits limits.csv",
    { "limits.csv": "by,on,exposure\nsector,Mining,1\n" },
    /^error: a limit is on "Mining", which is no sector/,
  ],
  [
    "price book.csv --loans loans.csv --terms terms.csv",
    { "loans.csv": "id,ead,pd\nN1,1,1\nN2,0,1\n" },
    /line 3 \(id "N2"\) of loans\.csv/,
  ],
  [
    "price book.csv --loans loans.csv --terms terms.csv",
    { "terms.csv": "year,fundingRate\n1,0.03\n3,0.04\n" },
    /terms\.csv: Row 2 is for year 3/,
  ],
  ["price book.csv --loans loans.csv --terms terms.csv --out loans.csv.txt", {}, /\.json or \.xlsx/],
])("%s is refused with %j", async (line, files, message) => {
  expect(await run(line, scratch({ ...FILES, ...files }))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
