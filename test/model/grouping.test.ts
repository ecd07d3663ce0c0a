import { expect, test } from "vitest";
import { readPortfolio } from "../../src/input/read.js";
import { portfolioFromRows } from "../../src/job/rows.js";
import { groupRows } from "../../src/model/grouping.js";
import { loan } from "../job/helpers.js";

const group = (cells, by?) => groupRows(portfolioFromRows(cells.map(loan)), by);

test("by default each row stands alone, under its id or its number", () => {
  expect(group([{ id: "a" }, {}, { id: 0 }])).toEqual({
    by: "id",
    ids: ["a", "2", "0"],
    group: Int32Array.of(0, 1, 2),
  });
  expect(group([{}, {}], "id").ids).toEqual(["1", "2"]);
});

test("an id that is taken gets the row's number", () => {
  expect(group([{ id: "a" }, { id: "a" }]).ids).toEqual(["a", "a (row 2)"]);
});

test("labels come in order of appearance, and empty ones form a group", () => {
  const grouping = group([{ region: "S" }, {}, { region: "N" }, { region: " S " }, { region: "" }], "region");
  expect(grouping).toEqual({ by: "region", ids: ["S", "(blank)", "N"], group: Int32Array.of(0, 1, 2, 0, 1) });
});

test("rows without an obligor are not lumped together", () => {
  const cells = [{ id: "x" }, { obligor: "x" }, { id: "c" }, { obligor: "x" }];
  expect(group(cells, "obligor")).toMatchObject({
    ids: ["x (row 1)", "x", "c"],
    group: Int32Array.of(0, 1, 2, 1),
  });
});

test("a numeric column goes by value, and a label by its text", async () => {
  const portfolio = await readPortfolio("ead,pd,lgd,branch\n1,0,0.250,07\n1,0,.25,7");
  expect(groupRows(portfolio, "lgd").ids).toEqual(["0.25"]);
  expect(groupRows(portfolio, "branch").ids).toEqual(["07", "7"]);
});
