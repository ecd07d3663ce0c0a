import { expect, test } from "vitest";
import { given } from "../support/migration.js";
import { command, scratch, start } from "./command.js";

const BOOK = "id,sector,count,ead,pd,lgd,rho\nShops,Trade,100,1,0.01,1,0.2\nInn,Hotels,1,50,0.02,0.4,0.2\n";
const HEADER = "id,factor,period,value,by,on,pd,lgd,ead\n";

const run = (name: string, flags: string[], files = {}) =>
  start(process.execPath, [command, name, "book.csv", "--threads", "1", ...flags], {
    cwd: scratch({ "book.csv": BOOK, ...files }),
  }).ended;

test("a table, a JSON file and --fix give their stresses in that order", async () => {
  const { stdout } = await run(
    "stress",
    [
      "--stress",
      "a.csv",
      "--stress",
      "b.json",
      "--fix",
      "common=-2",
      "--model",
      "model.json",
      "--scenarios",
      "2000",
      "--json",
    ],
    {
      "a.csv": `${HEADER}Slump,common,1,-2.5,,,,,\nSlump,common,2,-1,sector,Hotels,2,1.25,\nGrowth,,,,,,,,2\n`,
      "b.json": JSON.stringify([{ id: "Inn", shocks: [{ on: "Inn", lgd: 2 }] }]),
      "model.json": JSON.stringify({ horizon: { years: 2, periods: 2 } }),
    },
  );
  expect(JSON.parse(stdout).stressed.map(({ id, factors, shocks }) => ({ id, factors, shocks }))).toEqual([
    {
      id: "Slump",
      factors: { common: [-2.5, -1] },
      shocks: [{ by: "sector", on: "Hotels", pd: 2, lgd: 1.25 }],
    },
    { id: "Growth", shocks: [{ ead: 2 }] },
    { id: "Inn", shocks: [{ on: "Inn", lgd: 2 }] },
    { id: "common -2", factors: { common: -2 } },
  ]);
});

test("the tables have the base beside the stress, and the loss beside capital", async () => {
  const { stdout } = await run("stress", ["--fix", "common=-2", "--by", "sector", "--level", "0.99"]);
  const expectedLoss = 100 * given(0.01, 0.2)(-2) + 20 * given(0.02, 0.2)(-2);
  expect(stdout).toMatch(
    /^Stress +Exposure +Expected loss +VaR +ES +Economic capital\n.*\nBase +150\.0+ +1\.40/m,
  );
  expect(Number(/^common -2 +\S+ +(\S+)/m.exec(stdout)![1])).toBeCloseTo(expectedLoss, 1);
  expect(stdout).toMatch(/^Hotels +Base .*\nHotels +common -2 /m);
});

test("segments that a shock itself changes are listed as they are under each stress", async () => {
  const files = { "a.csv": "id,on,pd\nWorse,Shops,2\n" };
  const { stdout } = await run("stress", ["--stress", "a.csv", "--by", "pd"], files);
  expect(stdout).toMatch(/^0\.02 +Base +50\.0.*\n0\.02 +Worse +150\.0.*\n0\.01 +Base +100\.0/m);
});

test("every faulty row of a table is named", async () => {
  const rows = [
    "a,common,,-2,,,,,",
    "a,common,,-1,,,,,",
    "b,common,2,-1,,,,,",
    "c,,,-1,,,,,",
    "d,,,,sector,Hotels,,,",
  ];
  const { status, stderr } = await run("stress", ["--stress", "a.csv"], {
    "a.csv": HEADER + rows.join("\n"),
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(
    /a\.csv: [^]*line 3.*twice[^]*line 4.*period is 2[^]*line 5.*factor is empty[^]*line 6.*no multiplier/i,
  );
});

test.each([
  [[], /Say what to stress/],
  [["--fix", "common=-2", "--reverse", "20"], /cannot be used with/],
])("%j is refused", async (flags, message) => {
  expect(await run("stress", flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("--reverse gives the chance, the factors and who loses", async () => {
  const { stdout } = await run("stress", ["--reverse", "20", "--by", "sector", "--scenarios", "4000"]);
  expect(stdout).toMatch(/^Probability \(1 in [\d.]+\) [^]*^common +-\d[^]*^Hotels [^]*^Total +150/m);
});

test("capital shows the bridge, the concentration and the segments", async () => {
  const { stdout } = await run("capital", ["--by", "sector"]);
  expect(stdout).toMatch(
    /^Basel's IRB capital [^]*^ {2}Single names [^]*^Largest obligor +33.3%[^]*^Hotels /m,
  );
});
