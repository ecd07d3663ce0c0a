import * as fc from "fast-check";
import { expect, test } from "vitest";
import { firstRepeat } from "../../src/model/repeats.js";

test("the first repeat is the one that a plain search finds", async () => {
  const property = fc.property(fc.array(fc.string({ maxLength: 2 }), { size: "medium" }), (texts) => {
    const expected = texts.findIndex((text, place) => text !== "" && texts.indexOf(text) < place);
    expect(firstRepeat(texts.length, (place) => texts[place])).toBe(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("texts with the same FNV-1a hash are not repeats", () => {
  expect(firstRepeat(2, (place) => ["costarring", "liquid"][place])).toBe(-1);
});
