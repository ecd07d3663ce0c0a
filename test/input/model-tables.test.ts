import { expect, test } from "vitest";
import { readModelTable } from "../../src/input/model-tables.js";
import { refusal } from "../job/helpers.js";

const read = async (kind, file) => (await readModelTable(kind, file)).table;

test.each([
  ",A,B\nA,1,0.35\nB,0.35,1",
  "Title\nfactor;A;B\n b;0,35;1\na;1;",
  "A,B\n1,0.35\n0.35,1",
  ",A,B\nA,100,35\nB,35,100",
  ",A,B\nA,100%,\nB,35%,100%",
])("%j is one correlation matrix", async (file) => {
  expect(await read("correlation", file)).toEqual({
    names: ["A", "B"],
    correlation: [
      [1, 0.35],
      [0.35, 1],
    ],
  });
});

test("rows go by their labels, even numbers, and withdrawn ratings go last", async () => {
  expect((await read("correlation", "asset,1,2\n2,0.2,1\n1,1,0.2")).correlation[0]).toEqual([1, 0.2]);
  expect(await read("transitions", "from;A;B;NR;D\nb ;5;80;5;10\nA;90;5;5;")).toEqual({
    ratings: ["A", "B", "D"],
    matrix: [
      [90, 5, 0, 5],
      [5, 80, 10, 5],
    ],
  });
});

test("a table of PDs takes synonyms and units", async () => {
  expect(await read("pdByRating", "Grade;Note;PD (bp)\nA;x;5\nB;y;120,5")).toEqual({ A: 0.0005, B: 0.01205 });
});

test.each([
  ["correlation", ",A,B\nA,1,\nB,,1", "invalid-correlation", /no entry/],
  ["correlation", ",A,B\nA,1,0\nC,0,1", "invalid-correlation", /line 3.*"C"/],
  ["correlation", ",A,B\nA,1,x\nB,0,1", "invalid-row", /line 2.*"x"/],
  ["transitions", ",A,B,D\nA,0.9,0.1,0", "invalid-matrix", /no row for "B"/],
  ["transitions", ",A,D\nA,1,0\na,1,0", "invalid-matrix", /second row/],
  ["pdByRating", "rating,pd\nA,0.1\nB,2.5", "invalid-row", /percent/],
  ["pdByRating", "rating,pd\nA,0.1\na,0.2", "invalid-row", /second row/],
  ["matrix", "", "invalid-option", /"transitions"/],
])("as %s, %j is refused", async (kind, file, code, message) => {
  await expect(read(kind, file)).rejects.toEqual(refusal(code, message));
});
