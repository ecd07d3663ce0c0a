import { expect, test } from "vitest";
import { placeLabels } from "../../src/report/charts/place-labels.js";

const FRAME = { left: 0, right: 200, top: 0, bottom: 100 };
const disc = (x: number, y: number) => ({ x, y, radius: 5, name: "Shipping" });

test("a name goes to the right of its disc, unless the frame or another disc is there", () => {
  const sides = (...discs) => placeLabels(discs, FRAME, []).map((place) => place?.text.textAnchor);
  expect(sides(disc(100, 50))).toEqual(["start"]);
  expect(sides(disc(190, 50))).toEqual(["end"]);
  expect(sides(disc(100, 50), disc(120, 50))).toEqual(["end", "start"]);
});

test("a name with no free place is left out", () => {
  expect(placeLabels([disc(100, 50)], FRAME, [FRAME])).toEqual([undefined]);
});
