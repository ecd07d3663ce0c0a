import * as arrow from "apache-arrow";
import { parquetWriteBuffer } from "hyparquet-writer";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { analyze, createPortfolio, readPortfolio } from "../../src/index.js";
import { contentsOf } from "../../src/job/portfolio.js";
import { figuresOf } from "../support/checks.js";

/** The same two invented loans, in every shape. */
const PLAIN = [
  { id: "17", ead: 2500.25, pd: 0.012, lgd: 0.45, rho: 0.2, maturity: 4 },
  { id: "18", ead: 400, pd: 0.0035, lgd: 0.75, rho: 0.2, maturity: 1 },
];
const options = { columns: { ead: "owed" }, units: { pd: "bp" }, set: { rho: 0.2 }, asOf: "2025-12-31" };
const dates = [new Date("2029-12-31"), new Date("2026-12-31")];

async function expectPlain(portfolio) {
  const job = { model: { horizon: { years: 2 } }, contributions: true };
  const [got, wanted] = await Promise.all(
    [portfolio, PLAIN].map((book) => analyze({ ...job, portfolio: book })),
  );
  expect({ ...figuresOf(got), warnings: [] }).toEqual({ ...figuresOf(wanted), warnings: [] });
}

class Decimal {
  constructor(private digits) {}
  toString() {
    return this.digits;
  }
}

test("rows of a database, with anything in the columns that nothing reads", async () => {
  const cycle = {};
  cycle.self = cycle;
  class Entity {
    id = 18n;
    pd = 35n;
    lgd = new Decimal("0.75");
    maturity = new Date(2026, 11, 31);
    blob = Object.create(null);
    get owed() {
      return "400.000";
    }
    get customer() {
      throw new Error("not loaded");
    }
    save() {}
  }
  const first = { id: 17n, owed: "2500.250", pd: "120", lgd: 0.45, maturity: dates[0] };
  const junk = { blob: Buffer.from("x"), json: cycle, tags: [1n], mark: Symbol("x"), score: NaN };
  await expectPlain(await createPortfolio([{ ...first, ...junk }, new Entity()], options));
});

test("columns, which are copied", async () => {
  const owed = Float64Array.of(2500.25, 400);
  const ids = ["17", "18"];
  const data = { id: ids, owed, pd: BigInt64Array.of(120n, 35n), lgd: [0.45, "0.75"], maturity: dates };
  const portfolio = await createPortfolio(data, options);
  owed.fill(0);
  ids.fill("x");
  await expectPlain(portfolio);
});

test("an Arrow table, with decimals and dates", async () => {
  const cents = Uint32Array.of(250_025, 0, 0, 0, 40_000, 0, 0, 0);
  const table = new arrow.Table({
    id: arrow.vectorFromArray(["17", "18"]),
    owed: arrow.makeVector(arrow.makeData({ type: new arrow.Decimal(2, 18), length: 2, data: cents })),
    pd: arrow.makeVector(Int32Array.of(120, 35)),
    lgd: arrow.vectorFromArray([0.45, 0.75]),
    maturity: arrow.vectorFromArray(dates, new arrow.DateDay()),
    note: arrow.vectorFromArray([null, "late"]),
  });
  await expectPlain(await createPortfolio(table, options));
});

test("no row is taken for a total or a note, and a bad one is named by its place before any filter", async () => {
  const row = (id, ead) => ({ id, ead, pd: 0.01, lgd: 0.5 });
  const rows = [row("a", 1234), row("b", 4321), row("Total", 5555)];
  expect([...contentsOf(await createPortfolio(rows)).numbers.ead]).toEqual([1234, 4321, 5555]);
  await expect(createPortfolio([...rows, { id: "Source: none" }], { where: "id!=a" })).rejects.toThrow(
    /In row 4 \(id "Source: none"\), ead is empty/,
  );
  await expect(createPortfolio([row("a", NaN)])).rejects.toThrow(/row 1.*ead is the text "NaN"/);
});

test.each([
  [{ ead: [1, 2], pd: [0.1] }, {}, /"pd" has 1 values, but "ead" has 2/],
  [{ ead: 1 }, {}, /the column "ead" is 1/],
  [[PLAIN[0], null], {}, /row 2 is null/],
  ["book.csv", {}, /readPortfolio reads files/],
  [PLAIN, { sheet: 1 }, /sheet is only for a file/],
  [[], {}, /has no rows/],
])("%j with %j is refused", async (data, given, message) => {
  await expect(createPortfolio(data, given)).rejects.toThrow(message);
});

describe("Parquet", () => {
  const columnData = [
    { name: "id", data: [17n, 18n], type: "INT64" },
    { name: "owed", data: [2500.25, 400], type: "DOUBLE" },
    { name: "pd", data: [120, 35], type: "INT32" },
    { name: "lgd", data: ["0.45", "0.75"], type: "STRING" },
    { name: "maturity", data: dates, type: "TIMESTAMP" },
    { name: "note", data: [null, "late"], type: "STRING" },
  ];
  const written = (more) => new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 1, ...more }));
  /** A zstd frame of one raw block (RFC 8878). */
  const zstd = (bytes) => {
    const block = 8 * bytes.length + 1;
    return Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0x20, bytes.length, block & 255, block >> 8, 0, ...bytes);
  };

  test.each(["UNCOMPRESSED", "SNAPPY", "GZIP", "ZSTD"])("%s, in two row groups", async (codec) => {
    const bytes = written({ codec, compressors: { GZIP: (page) => gzipSync(page), ZSTD: zstd } });
    await expectPlain(await readPortfolio(bytes, options));
  });

  test("one that is cut short, or packed in another way, is refused", async () => {
    const brotli = written({ codec: "BROTLI", compressors: { BROTLI: (page) => page } });
    for (const bytes of [written().subarray(0, 100), brotli])
      await expect(readPortfolio(bytes, options)).rejects.toMatchObject({ code: "unreadable-file" });
  });
});
