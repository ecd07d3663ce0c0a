import * as fc from "fast-check";
import { expect, test } from "vitest";
import { inChunks } from "../../../src/cli/format/chunks.js";
import { jsonText } from "../../../src/cli/format/json-text.js";
import { contribution, sample } from "../sample.js";

const render = (value) => [...jsonText(value)].join("");

test("any result parses to what JSON.stringify gives", async () => {
  await fc.assert(
    fc.property(fc.jsonValue({ stringUnit: "binary" }), (value) => {
      const result = { ...sample, absent: undefined, value };
      expect(JSON.stringify(JSON.parse(render(result)))).toBe(JSON.stringify(result));
    }),
    { seed: 1 },
  );
});

test("the control characters that JSON allows are escaped too", () => {
  expect(render({ id: "\u007f\u009b" })).toContain('"\\u007f\\u009b"');
});

test("a long result comes in short chunks", () => {
  const rows = Array.from({ length: 5000 }, (_, i) => contribution(`L${i}`, i));
  const chunks = [...inChunks(jsonText({ contributions: { rows } }))];
  expect(Math.max(...chunks.map((chunk) => chunk.length))).toBeLessThan(70_000);
  expect(JSON.parse(chunks.join("")).contributions.rows).toEqual(rows);
});
