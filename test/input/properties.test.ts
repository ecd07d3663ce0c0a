import * as fc from "fast-check";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readModelTable } from "../../src/input/model-tables.js";
import { readPortfolio } from "../../src/input/read.js";
import { CreditTailError } from "../../src/job/errors.js";
import { contentsOf } from "../../src/job/portfolio.js";
import { inChunks, styled, workbook } from "./helpers.js";

const label = fc
  .string({ unit: fc.constantFrom(...'a0 ,;|\t"\n'.split(""), "éa", "€a"), maxLength: 6 })
  .map((text) => text.trim());
// In cents, millionths and hundredths, so that the test writes digits and never rounds.
const loans = fc.array(
  fc.record({
    id: label.map((text) => `00${text}`),
    cents: fc.nat(2e9),
    pd: fc.nat(1e6),
    lgd: fc.integer({ min: 2, max: 98 }),
    note: label,
  }),
  { minLength: 1, maxLength: 8 },
);

const ENCODERS = {
  utf8: (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\uFEFF${text}`),
  utf16le: (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  utf16be: (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  unmarked: (text) => Buffer.from(text, "utf16le"),
  western: (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
};

const dialects = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  marks: fc.constantFrom([".", ""], [".", ","], [".", "'"], [",", ""], [",", "."], [",", "\xa0"]),
  currency: fc.constantFrom("#", "$#", "# €", "CHF #"),
  ratio: fc.constantFrom("fraction", "cell", "header", "bp"),
  encoding: fc.constantFrom(...Object.keys(ENCODERS)),
  chunk: fc.constantFrom(7, 1e6),
  ...Object.fromEntries(
    ["quoteAll", "lastLineEnds", "title", "total", "recovery", "gzip"].map((key) => [key, fc.boolean()]),
  ),
});

function digits(whole: number, places: number, [mark, group]: string[]) {
  const text = String(whole).padStart(places + 1, "0");
  const cut = text.length - places;
  return text.slice(0, cut).replace(/\B(?=(\d{3})+$)/g, group) + (places ? mark + text.slice(cut) : "");
}

function write(rows, { delimiter, lineEnd, marks, currency, ratio, ...dialect }) {
  const power = { fraction: 0, cell: 2, header: 2, bp: 4 }[ratio];
  const sign = { cell: " %", bp: "bp" }[ratio] ?? "";
  const share = (millionths) => digits(millionths, 6 - power, marks) + sign;
  const amount = (cents) => currency.replace("#", () => digits(cents, 2, marks));
  const unit = ratio === "header" ? " (%)" : "";
  const records = [
    ...(dialect.title ? [["Loan book"], []] : []),
    ["Loan ID", "Exposure", `PD${unit}`, (dialect.recovery ? "recovery_rate" : "Lgd") + unit, "note"],
    ...rows.map(({ id, cents, pd, lgd, note }) => [
      id,
      amount(cents),
      share(pd),
      share(1e4 * (dialect.recovery ? 100 - lgd : lgd)),
      note,
    ]),
  ];
  const sum = rows.reduce((total, { cents }) => total + cents, 0);
  if (dialect.total && sum > 0) records.push(["Total", amount(sum), "", "", ""]);
  const quote = (cell) =>
    dialect.quoteAll || /^"|\n/.test(cell) || cell.includes(delimiter)
      ? `"${cell.replaceAll('"', '""')}"`
      : cell;
  const text =
    records.map((cells) => cells.map(quote).join(delimiter)).join(lineEnd) +
    (dialect.lastLineEnds ? lineEnd : "");
  const bytes = ENCODERS[dialect.encoding](text);
  return inChunks(dialect.gzip ? gzipSync(bytes) : bytes, dialect.chunk);
}

async function expectBook(file, rows) {
  const { numbers, columns } = contentsOf(await readPortfolio(file));
  const read = Array.from(numbers.ead, (ead, row) => [
    columns.get("id").text(row),
    ead,
    numbers.pd[row],
    numbers.lgd[row],
    columns.get("note").text(row),
  ]);
  expect(read).toEqual(
    rows.map(({ id, cents, pd, lgd, note }) => [id, cents / 100, pd / 1e6, lgd / 100, note]),
  );
}

test("what is written in any dialect is read back, to the last bit", async () => {
  const property = fc.asyncProperty(loans, dialects, (rows, dialect) =>
    expectBook(write(rows, dialect as any), rows),
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("what is written in a workbook is read back", async () => {
  const property = fc.asyncProperty(loans, (rows) => {
    const cells = rows.map(({ id, cents, pd, lgd, note }) => [
      id,
      cents / 100,
      styled(pd / 1e6, "percent"),
      lgd,
      note,
    ]);
    return expectBook(workbook({ Loans: [["id", "ead", "PD (%)", "LGD (%)", "note"], ...cells] }), rows);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

const BOOK = 'id,ead,pd,lgd\na,"1,250.5",1%,0.5\nb,2,2%,0.5\nTotal,1252.5,,\n';
const SAMPLES = [
  Buffer.from(BOOK),
  Buffer.from(",A,D\nA,0.9,0.1\n"),
  ENCODERS.utf16le(BOOK),
  gzipSync(BOOK),
  Buffer.from(
    workbook({
      Loans: [
        ["ead", "pd", "lgd"],
        [1, 0.1, 0.5],
      ],
    }),
  ),
];

test("any bytes give a book, a table or a CreditTailError", async () => {
  const damaged = fc
    .tuple(
      fc.constantFrom(...SAMPLES),
      fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }),
      fc.nat(20),
    )
    .map(([sample, changes, cut]) => {
      const bytes = Buffer.from(sample);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      return cut > 10 ? bytes.subarray(0, -cut) : bytes;
    });
  const words = fc.string({
    unit: fc.constantFrom(...'01,,,;" \r\n\n.%-'.split(""), "ead", "pd", "Total", "sep=", "__proto__"),
    maxLength: 30,
  });
  const files = fc.oneof(
    fc.uint8Array(),
    damaged,
    words,
    words.map((text) => `id,ead,pd,lgd\n${text}`),
  );
  const property = fc.asyncProperty(
    files,
    fc.constantFrom("correlation", "transitions", "pdByRating"),
    async (file, kind) => {
      for (const read of [() => readPortfolio(file), () => readModelTable(kind, file)]) {
        await read().catch((error) => expect(error).toBeInstanceOf(CreditTailError));
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 600 });
});
