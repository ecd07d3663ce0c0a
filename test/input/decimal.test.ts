import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseShortDecimal } from "../../src/input/decimal.js";

test("a short decimal is rounded exactly as the language rounds it", async () => {
  const property = fc.property(fc.stringMatching(/^\d{1,14}$/), fc.nat(14), (digits, point) => {
    const cell = `${digits.slice(0, point)}.${digits.slice(point)}`;
    expect(parseShortDecimal(`,${cell},`, 1, cell.length + 1)).toBe(Number(cell));
  });
  await fc.assert(property, { seed: 1, numRuns: 3000 });
});
