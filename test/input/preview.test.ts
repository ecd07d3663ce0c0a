import { expect, test } from "vitest";
import { previewFile, readModelTable, readPortfolio } from "../../src/index.js";
import { workbook } from "./helpers.js";

const ROWS = [
  ["id", "ead", "pd", "lgd"],
  ["a", 1, 0.1, 0.5],
  ["b", 2, "#N/A", 0.5],
];

test("columns have the names and units that they are read under, and rows their lines", async () => {
  const file = "Loans\n\nKredit;Betrag;PD (%);Branche\nA;1.000,50;1,5;Bau\nB;20,00;2;Handel\n";
  const options = { columns: { ead: "Betrag", factor: "Branche" }, set: { lgd: 0.4 } };
  const { columns, lines, cells, table } = await previewFile(file, options);
  expect(columns).toEqual([
    { header: "Kredit", name: "Kredit" },
    { header: "Betrag", name: "ead" },
    { header: "PD (%)", name: "pd", unit: "percent" },
    { header: "Branche", name: "factor" },
  ]);
  expect([...lines]).toEqual([4, 5]);
  expect([cells(3), cells(5), cells(6)]).toEqual([undefined, ["B", "20,00", "2", "Handel"], undefined]);
  expect([table!.numbers("ead"), table!.numbers("pd"), table!.texts("Branche")]).toEqual([
    [1000.5, 20],
    [0.015, 0.02],
    ["Bau", "Handel"],
  ]);
});

test.each([
  ["CSV", ROWS.join("\n")],
  [
    "CSV with a subtotal and a spare column",
    "id,,ead,pd,lgd\na,,1,0.1,0.5\nc,,3,0.1,0.5\nTotal,,4,,\nb,,2,#N/A,0.5",
  ],
  ["xlsx", workbook({ Loans: [["Title"], [], ...ROWS] })],
  ["JSON", JSON.stringify(ROWS)],
])("in %s, an error's place leads to its cell", async (_, file) => {
  const { places } = await readPortfolio(file).catch((error) => error);
  const { cells } = await previewFile(file);
  expect(places.map(({ line, column }) => cells(line)![column - 1])).toEqual(["#N/A"]);
});

test("in a matrix, an error's place leads to its cell", async () => {
  const file = ",North,South\nNorth,1,high\nSouth,0.5,1";
  const { places } = await readModelTable("correlation", file).catch((error) => error);
  const { cells } = await previewFile(file, {}, "matrix");
  expect(places.map(({ line, column }) => cells(line)![column - 1])).toEqual(["high"]);
});

test("a row of the wrong width is shown, though it is not read", async () => {
  const file = "id,ead,pd,lgd\na,1,0.1,0.5\nb,1,000,0.1,0.5\nc,1,0.1,0.5";
  await expect(readPortfolio(file)).rejects.toMatchObject({ code: "malformed-csv" });
  const { cells, table } = await previewFile(file);
  expect([cells(3), table]).toEqual([["b", "1", "000", "0.1,0.5"], undefined]);
});

test("where two headers vie for a name, the other columns keep theirs", async () => {
  const { columns, table } = await previewFile("Balance,Exposure,PD,LGD\n1,2,0.1,0.5");
  expect([columns.map(({ name }) => name), table]).toEqual([["Balance", "Exposure", "pd", "lgd"], undefined]);
});

test("a workbook's sheets are listed before one is chosen", async () => {
  const file = workbook({ March: ROWS, June: ROWS });
  expect(await previewFile(file)).toMatchObject({ sheets: ["March", "June"], columns: [] });
  expect((await previewFile(file, { sheet: "June" })).columns).toHaveLength(4);
});

test("bad options are refused", async () => {
  await expect(previewFile("a,b\n1,2", { decimal: "dot" } as never)).rejects.toThrow("decimal");
  await expect(previewFile("a,b\n1,2", {}, "list" as never)).rejects.toThrow('"list"');
});
