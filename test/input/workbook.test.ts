import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { readPortfolio } from "../../src/input/read.js";
import { codes, refusal } from "../job/helpers.js";
import { column, numbers, styled, workbook } from "./helpers.js";

const HEADER = ["id", "ead", "pd", "lgd", "rho"];
const loans = (...rows) => workbook({ Loans: [HEADER, ...rows] });

test("number formats give percentages, padded ids and dates their meaning", async () => {
  const file = workbook({
    Loans: [
      ["id", "ead", "PD (%)", "LGD (%)", "due"],
      [
        styled(17, "padded"),
        1.125,
        styled(0.0125, "percent"),
        styled(45, "shownPercent"),
        styled(43831, "date"),
      ],
    ],
  });
  expect(await Promise.all(["id", "ead", "pd", "lgd", "due"].map((name) => column(file, name)))).toEqual([
    ["00017"],
    ["1.125"],
    ["0.0125"],
    ["0.45"],
    ["2020-01-01"],
  ]);
});

test.each([
  [{ attributes: 't="e"', content: "<f>NA()</f><v>#N/A</v>" }, /line 3.*rho is the text "#N\/A"/],
  [{ attributes: 's="0"', content: "<f>B1/2</f>" }, /line 3.*formula/],
])("the cell %j is not taken for an empty one", async (cell, message) => {
  await expect(readPortfolio(loans([], ["a", 1, 0.1, null, cell]), { set: { lgd: 1 } })).rejects.toEqual(
    refusal("invalid-row", message),
  );
});

test("stored numbers say nothing of the decimal mark in text", async () => {
  const file = loans(["a", "1.250", 0.1, 0.5], ["b", 2.5, 0.1, 0.5], ["Total", 1252.5]);
  await expect(readPortfolio(file)).rejects.toEqual(refusal("ambiguous-format", /--decimal/));
  expect(await numbers(file, "ead", { decimal: "comma" })).toEqual([1250, 2.5]);
});

test("a sheet is chosen by name, by place, or by being the only book", async () => {
  const [a, b] = ["a", "b"].map((id) => [HEADER, [id, 1, 0, 1]]);
  const two = workbook({ First: a, "Second book": b });
  await expect(readPortfolio(two)).rejects.toEqual(
    refusal("ambiguous-format", /"First", "Second book".*--sheet/),
  );
  for (const sheet of ["second book", 2, "2"]) expect(await column(two, "id", { sheet })).toEqual(["b"]);
  await expect(readPortfolio(two, { sheet: 3 })).rejects.toEqual(refusal("invalid-option", /"First"/));
  expect(codes(await readPortfolio(workbook({ Cover: [["Read me"]], Loans: a })))).toEqual(["sheet-chosen"]);
});

test("a workbook that would be too large is refused before it is unpacked or laid out", async () => {
  // Deflate packs at most a thousandfold, so these declared sizes could be true.
  const file = Buffer.from(zipSync({ "xl/a.xml": [new Uint8Array(500_000), { level: 0 }] }));
  const entry = file.lastIndexOf("PK\x01\x02");
  file.writeUInt16LE(8, entry + 10);
  file.writeUInt32LE(5e8, entry + 24);
  await expect(readPortfolio(file)).rejects.toEqual(refusal("file-too-large", /unpacked/));
  const far = { attributes: 's="0"', content: '<v>1</v></c><c r="XFD1048576"><v>1</v>' };
  await expect(readPortfolio(loans([far]))).rejects.toEqual(refusal("file-too-large", /cells/));
});
