import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readPortfolio } from "../../src/input/read.js";
import { bookOf } from "./helpers.js";

const example = (page) =>
  /```\w+\n([^]*?)```/.exec(
    readFileSync(new URL(`../../docs/reference/${page}`, import.meta.url), "utf8"),
  )[1];

test("the manual's book has an obligor with two loans, and a pool", async () => {
  const book = bookOf(await readPortfolio(example("books.md")));
  expect([...book.rows.name]).toEqual([0, 0, 1]);
  expect([...book.names.count]).toEqual([1, 12000]);
  expect(book.warnings).toEqual([]);
});

test("the manual's job has a row on one factor and a row on two", () => {
  const { portfolio, model } = JSON.parse(example("job.md"));
  const book = bookOf(portfolio, model);
  expect([...book.factorLoadings.start]).toEqual([0, 1, 3]);
  expect(book.warnings).toEqual([]);
});
