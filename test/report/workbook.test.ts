import { expect, test } from "vitest";
import { createPortfolio } from "../../src/index.js";
import { createWorkbook } from "../../src/report/index.js";
import { xlsxBytes } from "../../src/sheets/xlsx.js";
import { readTabs } from "../support/workbooks.js";

// Two independent loans. At 95% the VaR is 300, all from the first, and the ES is 300 from it and 40 from the second.
const job = {
  portfolio: [
    { id: "007", sector: "=1+1", branch: "0012", ead: 600, pd: 0.1, lgd: 0.5, rho: 0, return: 0.045 },
    { id: "Shop <&>", sector: "Trade", branch: "0012", ead: 200, pd: 0.2, lgd: 0.5, rho: 0, return: 0.01 },
  ],
  method: "convolution",
  levels: [0.95],
  scenarios: 100,
};

test("it has the figures that enumeration gives, as numbers with formats, and the book's labels as text", async () => {
  const tabs = readTabs(
    await createWorkbook(job, { by: ["sector", "branch"], allocation: "expected-shortfall" }),
  );
  expect(Object.keys(tabs)).toEqual([
    "Summary",
    "By sector",
    "By branch",
    "All rows",
    "Assumptions and warnings",
  ]);
  const near = (value: number) => expect.closeTo(value, 6);
  expect(tabs.Summary.rows).toContainEqual({ Figure: "Expected shortfall 95%", Amount: near(340) });
  const risk = "Contribution to expected shortfall 95%";
  expect(tabs["By branch"].rows[0]).toMatchObject({ branch: "0012", [risk]: near(340), Capital: near(290) });
  expect(tabs["All rows"].rows.slice(0, 3)).toMatchObject([
    {
      id: "007",
      sector: "=1+1",
      branch: "0012",
      pd: 0.1,
      [risk]: near(300),
      Capital: near(270),
      RAROC: near(0.1),
    },
    { id: "Shop <&>", [risk]: near(40), Capital: near(20), RAROC: near(0.1) },
    { id: "Total", Exposure: 800, [risk]: near(340) },
  ]);
  const { A2, B2, D2, E2 } = tabs["All rows"].cells;
  expect([A2, B2, D2, E2]).toMatchObject([
    { t: "s" },
    { t: "s" },
    { t: "n", w: "600.00" },
    { t: "n", z: "0.00#%" },
  ]);
  expect(B2).not.toHaveProperty("f");
  expect(tabs["Assumptions and warnings"].rows).toContainEqual({
    Subject: "Warning",
    Statement: expect.stringContaining("scenarios"),
  });
});

test("an interval has two columns, and tabs get names that a spreadsheet accepts", async () => {
  const sheet = (name: string) => ({
    name,
    columns: [["ES", "amount"]],
    rows: [[{ value: 2, interval: [1, 4] }]],
  });
  const long = "By a/b: a column with a very long name";
  const tabs = readTabs(await xlsxBytes([sheet(long), sheet(long.toUpperCase())]));
  expect(Object.keys(tabs)).toEqual(["By a b  a column with a very lo", "BY A B  A COLUMN WITH A VERY  2"]);
  expect(Object.values(tabs)[0].rows).toEqual([{ ES: 2, "ES, 95% low": 1, "ES, 95% high": 4 }]);
});

test("a book with more rows than Excel has is refused before the run", async () => {
  const column = new Float64Array(2 ** 20).fill(0.1);
  const portfolio = await createPortfolio({ ead: column, pd: column, lgd: column });
  const onProgress = () => expect.unreachable();
  await expect(createWorkbook({ portfolio }, {}, { onProgress })).rejects.toThrow(
    /1,048,576 rows, and Excel/,
  );
});
