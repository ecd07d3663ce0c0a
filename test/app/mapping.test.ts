import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  meaningsOf,
  NO_MAPPING,
  readOptionsOf,
  withChoice,
  withConstant,
  type Mapping,
} from "../../src/app/state/mapping.js";
import { readBook } from "../../src/app/worker/read-book.js";

const HEADERS = ["Loan ID", "Balance", "Limit", "PD", "Recovery", "Loss"];
const FILE = new Blob([`${HEADERS.join()}\na,10,20,0.01,0.3,0.4\nb,30,40,0.02,0.3,0.4`]);

const read = (mapping: Mapping) => readBook(FILE, readOptionsOf(mapping));
const menusOf = async (mapping: Mapping) => meaningsOf((await read(mapping)).preview, mapping);

/** Sets one column's menu to each meaning in turn. */
async function choose(mapping: Mapping, header: string, ...meanings: string[]): Promise<Mapping> {
  for (const meaning of meanings)
    mapping = withChoice(mapping, { header, meaning }, (await menusOf(mapping))[HEADERS.indexOf(header)]);
  return mapping;
}

test("the menus start with what the reader takes each column for", async () => {
  expect(await menusOf(NO_MAPPING)).toEqual(["id", "ead", "", "pd", "recovery", ""]);
});

test("passing through a menu leaves the other columns as they were", async () => {
  const mapping = await choose(
    NO_MAPPING,
    "Limit",
    "ead",
    "pd",
    "rating",
    "lgd",
    "recovery",
    "id",
    "obligor",
  );
  expect(await menusOf(mapping)).toEqual(["id", "ead", "obligor", "pd", "recovery", ""]);
});

test("a meaning moves to the column that was chosen for it, and the book is read from there", async () => {
  const mapping = await choose(await choose(NO_MAPPING, "Limit", "ead"), "Loss", "lgd");
  expect(await menusOf(mapping)).toEqual(["id", "", "ead", "pd", "", "lgd"]);
  expect((await read(mapping)).book!.row(0)).toMatchObject({ ead: 20, lgd: 0.4 });
});

test("one value for every loan can stand in for a column that was made a label, until another is chosen", async () => {
  const constant = withConstant(await choose(NO_MAPPING, "PD", ""), "pd", 0.05);
  expect((await read(constant)).book!.row(1).pd).toBe(0.05);
  expect((await read(await choose(constant, "Loss", "pd"))).book!.row(1).pd).toBe(0.4);
});

test("after any choices, the last one holds, and the menus show what the book is read from", async () => {
  const choice = fc.tuple(
    fc.constantFrom(...HEADERS.slice(1)),
    fc.constantFrom("", "ead", "pd", "lgd", "recovery", "rho"),
  );
  const property = fc.asyncProperty(fc.array(choice, { minLength: 1, maxLength: 5 }), async (choices) => {
    let mapping = NO_MAPPING;
    for (const [header, meaning] of choices) mapping = await choose(mapping, header, meaning);
    const { preview, problem } = await read(mapping);
    const menus = meaningsOf(preview, mapping);
    const [header, meaning] = choices.at(-1)!;
    expect(menus[HEADERS.indexOf(header)]).toBe(meaning);
    expect(problem?.message ?? "").not.toMatch(/option/);
    const isShadowed = (name: string) => name === "recovery" && menus.includes("lgd");
    const readAs = preview.columns.map(({ name }) =>
      /^(id|ead|pd|lgd|recovery|rho)$/.test(name) && !isShadowed(name) ? name : "",
    );
    expect(menus).toEqual(readAs);
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
