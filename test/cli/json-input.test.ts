import { expect, test } from "vitest";
import { parseJsonObject } from "../../src/cli/json-input.js";

const parse = (text: string, encoding: any = "utf8") =>
  parseJsonObject(Buffer.from(text, encoding), "job.json", "a job");

test.each([
  ['{\n  "seed": 1,\n}', "line 3, column 1"],
  ['{\n  "levels": [0.99,]\n}', "unexpected ']' at line 2, column 19"],
  ['{\n  "a": true,\n  "b": True\n}', "unexpected 'T' at line 3, column 8"],
  ['{\n  "seed": 1\n  "a": 2}', "line 3, column 3"],
  ['{"seed": ', "ends too soon, at line 1, column 10"],
  ["{} {}", "line 1, column 4"],
  ["", "ends too soon"],
  ["[]", "must hold a job"],
])("%j is refused with %j", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test("a byte-order mark is skipped, and another encoding is refused", () => {
  expect(parse('\ufeff{"seed": 1}')).toEqual({ seed: 1 });
  expect(() => parse('{"by": "é"}', "latin1")).toThrow("not UTF-8");
});
