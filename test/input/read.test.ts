import fc from "fast-check";
import { expect, test } from "vitest";
import { readPortfolio } from "../../src/input/read.js";
import { CreditTailError } from "../../src/job/errors.js";
import { contentsOf } from "../../src/job/portfolio.js";
import { codes, refusal } from "../job/helpers.js";

const HEADER = "id,ead,pd,lgd\n";

async function column(file, name) {
  const { size, columns } = contentsOf(await readPortfolio(file));
  return Array.from({ length: size }, (_, row) => columns.get(name).text(row));
}

test("bytes, a buffer and a string give the same book, with or without a byte-order mark", async () => {
  for (const text of [`${HEADER}Øst,1,0,1`, `\uFEFF${HEADER}Øst,1,0,1`]) {
    const bytes = new TextEncoder().encode(text);
    for (const file of [text, bytes, bytes.buffer, Buffer.from(`xx${text}`).subarray(2)]) {
      expect(await column(file, "id")).toEqual(["Øst"]);
    }
  }
});

test("what is written in any dialect is read back", async () => {
  const label = fc.string({ unit: fc.constantFrom(...'a0é ,;\t"\n') }).map((text) => text.trim());
  const rows = fc.array(fc.tuple(label, fc.double({ min: 0, max: 1e30, noNaN: true }), label), {
    minLength: 1,
  });
  const dialect = fc.tuple(
    fc.constantFrom(",", ";", "\t"),
    fc.constantFrom("\n", "\r\n", "\r"),
    fc.boolean(),
    fc.boolean(),
  );
  const property = fc.asyncProperty(
    rows,
    dialect,
    async (rows, [delimiter, lineEnd, quoteAll, lastLineEnds]) => {
      const write = (cell) =>
        quoteAll || /^"|\n/.test(cell) || `${cell}`.includes(delimiter)
          ? `"${`${cell}`.replaceAll('"', '""')}"`
          : cell;
      const records = [
        ["id", "pd", "lgd", "ead", "note"],
        ...rows.map(([id, ead, note]) => [id, 0.5, 1, ead, note]),
      ];
      const file =
        records.map((cells) => cells.map(write).join(delimiter)).join(lineEnd) +
        (lastLineEnds ? lineEnd : "");
      const { numbers, columns } = contentsOf(await readPortfolio(file));
      expect(
        Array.from(numbers.ead, (ead, row) => [
          columns.get("id").text(row),
          ead,
          columns.get("note").text(row),
        ]),
      ).toEqual(rows);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test("ids keep leading zeros, and spaces around cells are dropped", async () => {
  expect(await column(' id , ead,pd,lgd\n007, 1 ,0,1\n "a,b" ,1,0,1', "id")).toEqual(["007", "a,b"]);
});

test("a long book loses no row", async () => {
  const amounts = Array.from({ length: 20_000 }, (_, row) => `${row}`);
  expect(await column(HEADER + amounts.map((ead) => `x,${ead},0,1\n`).join(""), "ead")).toEqual(amounts);
});

test("line numbers count empty rows and the lines inside quotes", async () => {
  const file = `\n${HEADER}"a\r\nb",1,0,1\r\n\r\n,,,\nc,1,#N/A,1\n`;
  await expect(readPortfolio(file)).rejects.toEqual(
    refusal("invalid-row", /line 7 \(id "c"\), pd .*"#N\/A"/),
  );
});

test.each(["1,5", "1,250", "5%", "$5", "1 000", "1.2.3", "0x10", "Infinity", "1e999", ".", "-", "1e"])(
  "the amount %s is refused, not misread",
  async (cell) => {
    await expect(readPortfolio(`ead;pd;lgd\n${cell};0.1;1`)).rejects.toEqual(
      refusal("invalid-row", /line 2, ead is the text/),
    );
  },
);

test("1.250 among semicolons is read only if another number shows that points are decimal", async () => {
  await expect(readPortfolio("ead;pd;lgd\n1.250;1E-02;1")).rejects.toEqual(
    refusal("invalid-row", /ead is 1\.250/),
  );
  expect(await column("ead;pd;lgd\n1.250;0.01;1", "ead")).toEqual(["1.25"]);
});

test.each([
  ["a short row", `${HEADER}a,1,0\nb,1,0,1`, "malformed-csv", /line 2.* 3,.* 4/],
  ["a bare decimal comma", `${HEADER}a,1,0,02,1`, "malformed-csv", /line 2.*decimal point/],
  ["an open quote", `${HEADER}a,1,0,1\n"b,1,0,1`, "malformed-csv", /line 3 is never closed/],
  ["text after a quote", `${HEADER}a,"1"0,0,1`, "malformed-csv", /middle of a cell/],
  ["a totals row", `${HEADER}a,1,0,1\nTotal,1,,`, "invalid-row", /Total.*pd is empty/],
  ["a repeated header", "ead,pd,lgd,pd\n1,0,1,1", "ambiguous-column", /"pd"/],
  ["only a header", HEADER, "empty-portfolio", /no rows/],
  ["nothing", "", "empty-portfolio", /no rows/],
  ["UTF-16", Buffer.from(`\uFEFF${HEADER}`, "utf16le"), "unreadable-file", /UTF-16/],
  ["unmarked UTF-16", Buffer.from(HEADER, "utf16le"), "unreadable-file", /UTF-16/],
  ["Latin-1", Buffer.from(`${HEADER}Café,1,0,1`, "latin1"), "unreadable-file", /line 2/],
  ["a workbook", Buffer.from("PK\x03\x04"), "unreadable-file", /xlsx/],
  ["a path", "loans/book.csv", "unreadable-file", /contents/],
  ["a number", 5, "unreadable-file", /Uint8Array/],
])("%s is refused", async (_, file, code, message) => {
  await expect(readPortfolio(file)).rejects.toEqual(refusal(code, message));
});

test("ditto marks that swallow a row are warned of", async () => {
  expect(codes(await readPortfolio('ead,pd,lgd,region\n1,0,1,"\n2,0,1,"\n'))).toEqual(["stray-quote"]);
});

test("any text after a header gives a book or a CreditTailError", async () => {
  const property = fc.asyncProperty(
    fc.string({ unit: fc.constantFrom(...'01,,," \r\n.'), maxLength: 30 }),
    async (text) => {
      const outcome = await readPortfolio(HEADER + text).catch((error) => error);
      expect(outcome instanceof CreditTailError || outcome.size > 0).toBe(true);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});
