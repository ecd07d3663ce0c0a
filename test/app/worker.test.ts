// What the page's worker answers, against the library asked directly or figures in closed form.
import { expect, test } from "vitest";
import type { ModelFile, PageJob } from "../../src/app/protocol.js";
import { BLANK_MEMORY } from "../../src/app/state/memory.js";
import { openJob } from "../../src/app/state/open-job.js";
import { jobOf } from "../../src/app/state/settings.js";
import { requests } from "../../src/app/worker/requests.js";
import { priceNewLoan } from "../../src/pricing/index.js";

const ONE = { threads: 1 };
const TERMS = { fundingRate: 0.03, targetReturn: 0.1, riskFreeReturn: 0.02, years: 2 };

async function open(text: string, by: string[], more: Partial<PageJob> = {}, options = {}) {
  const { book } = await requests.read({ file: new Blob([text]), options }, ONE);
  const job: PageJob = { levels: [0.999], contributions: { by }, method: "convolution", ...more };
  const question = { token: book!.token, job };
  return { book: book!, question, findings: await requests.analyze(question, ONE) };
}

const modelFile = (name: string, kind: ModelFile["kind"], text: string) => ({
  name,
  kind,
  base64: btoa(text),
});
const amounts = ({ rows }) => rows.map(({ id, shortfall }) => [id, Number(shortfall.toFixed(6))]);

/** At 99.9% the Mill has defaulted in all of the tail, and the Farm in 0.00042 of its 0.001. The Ruin is no risk. */
const BOOK = `id,obligor,product,ead,pd,lgd,rho
m1,Mill,Loan,150,0.1,0.5,0
m2,Mill,Line,50,0.1,0.5,0
f1,Farm,Line,100,0.0042,0.4,0
r1,Ruin,Loan,1000,1,0.5,0`;

test("a segment lists each borrower with only its loans there, and less the loss on defaulted loans", async () => {
  const { findings } = await open(BOOK, ["product", "obligor", "id"]);
  expect(amounts(findings.borrowers)).toEqual([
    ["Mill", 100],
    ["Farm", 16.8],
    ["Ruin", 0],
  ]);
  expect(amounts(findings.segments!)).toEqual([
    ["Loan", 75],
    ["Line", 41.8],
  ]);
  expect(findings.segments!.rows.map(({ borrowers }) => amounts(borrowers))).toEqual([
    [
      ["Mill", 75],
      ["Ruin", 0],
    ],
    [
      ["Mill", 25],
      ["Farm", 16.8],
    ],
  ]);
});

test("pools and protection are marked as such", async () => {
  const model = { protection: [{ id: "Guarantee", on: "Mill", share: 0.5 }] };
  const text = "id,count,ead,pd,lgd,rho\nMill,1,200,0.1,0.5,0\nShops,30,1,0.02,1,0";
  const { findings } = await open(text, ["id"], { model, method: "monte-carlo", scenarios: 2000 });
  expect(findings.borrowers.rows.map(({ id, pool, isProtection }) => [id, pool, isProtection])).toEqual([
    ["Mill", undefined, false],
    ["Shops", 30, false],
    ["Guarantee", undefined, true],
  ]);
});

test("a borrower's fair rate at any size is that of the same loan, new to the book without it", async () => {
  const { question } = await open("id,ead,pd,lgd,rho\nMill,200,0.1,0.5,0.2\nFarm,100,0.0042,0.4,0.2", ["id"]);
  const trial = { changes: { sizes: [["Farm", 3]] as any }, borrower: "Farm", terms: TERMS };
  const { now, after } = (await requests.whatIf({ ...question, ...trial }, ONE)).quotes!;
  const job = {
    portfolio: [{ ead: 200, pd: 0.1, lgd: 0.5, rho: 0.2 }],
    levels: [0.999],
    method: "convolution" as const,
  };
  const terms = { fundingRates: 0.03, targetReturn: 0.1, riskFreeReturn: 0.02, notionals: [1, 1] };
  for (const [quote, ead] of [
    [now!, 100],
    [after!, 300],
  ] as const) {
    const { rate, capital } = await priceNewLoan(job, { ead, pd: 0.0042, lgd: 0.4, rho: 0.2 }, terms, ONE);
    expect(quote.rate).toBeCloseTo(rate, 6);
    expect(quote.capital).toBeCloseTo(capital, 4);
  }
});

test("a borrower in default has no rate, and can still be dropped", async () => {
  const { question } = await open(BOOK, ["obligor", "id"]);
  const trial = { changes: { sizes: [["Ruin", 0]] as any }, borrower: "Ruin", terms: TERMS };
  const { effect, quotes } = await requests.whatIf({ ...question, ...trial }, ONE);
  expect([effect!.change.expectedLoss, quotes]).toEqual([
    -500,
    { refusal: expect.stringContaining("default") },
  ]);
});

test("a new loan takes its segment's terms, in the book's meaning and not the file's dialect", async () => {
  const text = "Nr;Kunde;Zweig;count;ead;pd;lgd;rho (%)\n1;A;007;20;1;0,01;0,5;12,5\n2;B;Bau;1;2;0,01;0,5;30";
  const { question } = await open(
    text,
    ["Zweig", "obligor", "id"],
    {},
    { columns: { id: "Nr", obligor: "Kunde" } },
  );
  const loan = { segment: { column: "Zweig", id: "007" }, ead: 4, pd: 0.02, lgd: 0.25 };
  const row = (await requests.whatIf({ ...question, changes: { sizes: [], loan } }, ONE)).loanRow!;
  expect(row).toMatchObject({ id: "New loan", Zweig: "007", rho: 0.125, ead: 4, pd: 0.02, lgd: 0.25 });
  expect([row.obligor, row.count]).toEqual([undefined, undefined]);
});

test.each([
  ["correlation", ",North,South\nNorth,1,0.5\nSouth,oops,1"],
  ["transitions", "from;A;B;D\nA;90;9;1\nB;5;90;5"],
  ["protection", "id,on,share\nGuarantee,Mill,0.8"],
  ["pdByRating", "Rating,PD\nA,0.001\nB,0.04"],
  ["exchangeRates", "currency,rate\nEUR,1\nUSD,0.9"],
  [undefined, "id,ead,pd,lgd\na,1,0.1,0.5"],
  [undefined, "Kredit;Betrag;Rating;PD\na;1;A;0,1"],
])("a dropped table is known as %s", async (kind, text) => {
  expect(await requests.tableKindOf(new Blob([text]))).toBe(kind);
});

test("a table that a model names is asked for, and read with the model's options", async () => {
  const model = modelFile(
    "model.json",
    "model",
    '{"pdByRating":{"path":"tables/pds.csv","units":{"pd":"bp"}}}',
  );
  await expect(requests.readModelFiles([model])).rejects.toThrow("It names pds.csv.");
  const found = await requests.readModelFiles([model, modelFile("pds.csv", "pdByRating", "rating,pd\nA,7")]);
  expect(found).toMatchObject({ model: { pdByRating: { A: 0.0007 } }, sources: { pdByRating: "pds.csv" } });
});

test("an opened job runs as it was written, and what the page cannot show is named", async () => {
  const model = {
    dependence: { type: "student-t", df: 7 },
    lgd: { type: "index", distribution: "normal" },
    factors: { names: ["North", "South"], correlation: 0.33 },
    pdByRating: { A: 0.001 },
  };
  const portfolio = { path: "books/book.csv", decimal: "point" };
  const opened = openJob("job.json", { portfolio, model, levels: [0.99, 0.998], thresholds: [5], seed: 3 });
  const { settings, modelFiles, mappings } = opened.apply(BLANK_MEMORY);
  expect([opened.book, mappings]).toEqual([
    "book.csv",
    [["book.csv", { choices: [], options: { decimal: "point" } }]],
  ]);
  expect(opened.notice).toContain("no place for thresholds, the level 99%");
  expect(settings).toMatchObject({ copula: "student-t", df: 7, correlation: 0.33 });

  const text = "ead,rating,lgd,factor\n1,A,0.5,South\n1,A,0.5,North";
  const { book } = await requests.read({ file: new Blob([text]), options: {} }, ONE);
  const job = jobOf(settings, book!, await requests.readModelFiles(modelFiles));
  expect(job).toEqual({
    model,
    levels: [0.998],
    contributions: { by: ["factor", "id"] },
    tolerance: 0.005,
    seed: 3,
  });
});
