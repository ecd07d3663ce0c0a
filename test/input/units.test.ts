import { expect, test } from "vitest";
import { readModelTable } from "../../src/input/model-tables.js";
import { readPortfolio } from "../../src/input/read.js";
import { bookOf, refusal } from "../job/helpers.js";
import { numbers, said } from "./helpers.js";

const book = (above: string, lgd = 0.5, below = "") =>
  `${above}\nid,ead,pd,lgd\na,1,0.05,${lgd}\nb,5,0.1,${lgd}\n${below}`;

test.each([
  book(",EUR,%,"),
  book("Unit,EUR m,in percent,-"),
  book("text,amount,%,ratio"),
  book(",,(%),(%)", 50),
  book("Loan book (PD in %)"),
  book('"EAD in EUR, PD and LGD in per cent"', 50),
  book('"PD, LGD in %; amounts in EUR"', 50),
  book('"PD in %, LGD as a fraction"'),
  book("Default probabilities are in percent"),
  book("PD in,%"),
  book("All rates in %", 50),
  book("Loans", 0.5, "Note: PDs in %"),
  "id,ead,Risk,\n,,PD %,LGD\na,1,0.05,0.5\nb,5,0.1,0.5",
])("%j has PDs in percent", async (file) => {
  expect([await numbers(file, "pd"), await numbers(file, "lgd")]).toEqual([
    [0.0005, 0.001],
    [0.5, 0.5],
  ]);
  expect(await said(file)).toMatch(/as pd in percent/);
});

test.each([
  book("Capital at 99.9%"),
  book("Confidence,99.9,%"),
  book("Top 10 percent of loans"),
  book("Limits in % of capital"),
  book("Loans", 0.5, "Note: percentages may not add up"),
  "Share in %\nead,pd,lgd,share\n1,0.05,0.5,20\n4,0.1,0.5,80",
])("%j says nothing about its PDs", async (file) => {
  expect(await numbers(file, "pd")).toEqual([0.05, 0.1]);
});

test.each(["in %", "Alle Angaben in Prozent", "Loans (%)"])("the title %j needs an option", async (title) => {
  await expect(readPortfolio(book(title))).rejects.toEqual(
    refusal("ambiguous-format", /Line 1.*units: \{ pd: "percent/),
  );
  expect(await numbers(book(title), "pd", { units: { pd: "fraction" } })).toEqual([0.05, 0.1]);
});

test("a title gives the unit of a table of PDs too", async () => {
  const { table } = await readModelTable("pdByRating", "One-year rates (%)\nrating,pd\nA,0.06\nB,3.2");
  expect(table).toEqual({ A: 0.0006, B: 0.032 });
});

test("absurd PDs are asked about, unless their unit is given or they are defaults", async () => {
  const file = (...pds) => `ead,pd,lgd\n${pds.map((pd, row) => `${7 + row},${pd},1`).join("\n")}`;
  expect(await said(file(0.05, 0.3, 0.85))).toMatch(/unit-assumed.* 40%.*--unit pd=percent/);
  expect(await said(file(0.3, 0.85), { units: { pd: "fraction" } })).toBe("");
  for (const pds of [
    ["30%", "85%"],
    [0.01, 1, 1],
    [0.01, 0.02, 0.3],
  ])
    expect(await said(file(...pds))).toBe("");
});

test("advice is in the column's own unit, with its cell and header, and all in one round", async () => {
  const file = "ead;PD %;LGD (bp)\n1;n/a;4500\n5;150,0;45000";
  const { message } = await readPortfolio(file).catch((error) => error);
  expect(message.split("\n  ").slice(1)).toEqual([
    'In line 2, pd is the text "n/a" under "PD %", not a number. Write a percentage from 0 to 100, such as 2 for 2%.',
    'In line 3, lgd is 45000 under "LGD (bp)". Write a number of basis points from 0 to 10000, such as 200 for 2%.',
    'In line 3, pd is 150,0 under "PD %". Write a percentage from 0 to 100, such as 2 for 2%.',
  ]);
  const alone = await readPortfolio("ead,PD %,lgd\n1,150,1");
  expect(() => bookOf(alone)).toThrow(refusal("invalid-row", /pd is 150 under "PD %". Write a percentage/));
});

test("a column that is given a meaning and a unit is reported once", async () => {
  const options = { columns: { lgd: "Loss" }, units: { pd: "fraction", lgd: "percent" } };
  expect(await said("ead,pd,Loss\n1,0.01,45", options)).toBe(
    'column-renamed: Read "Loss" as lgd in percent.',
  );
});
