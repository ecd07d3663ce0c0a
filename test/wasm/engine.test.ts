import { expect, test } from "vitest";
import { Engine } from "../../src/wasm/engine.js";
import { fixtureModule, scale } from "../run/fixture/module.js";

test("numbers and arrays cross both ways unchanged", () => {
  const message = {
    number: -0.1,
    doubles: Float64Array.of(5e-324, -0, Infinity, NaN),
    integers: Int32Array.of(-2147483648, 2147483647, 0),
    empty: new Float64Array(0),
    part: Float64Array.of(1, 2, 3, 4).subarray(1, 3),
  };
  expect(new Engine(fixtureModule).call("echo", message)).toEqual(message);
});

test("text arrives whole", () => {
  const engine = new Engine(fixtureModule);
  expect(engine.call("length", { text: "Zürich" })).toEqual({ length: 6 });
});

test("an answer and a prepared kernel outlast the growth of memory", () => {
  const engine = new Engine(fixtureModule);
  const run = engine.prepare(scale(1, 2));
  const before = run({ factor: 3, steps: 0 });
  engine.call("echo", { large: new Float64Array(2e6).fill(7) });
  expect([...before.scaled]).toEqual([3, 6]);
  expect([...run({ factor: 5, steps: 0 }).scaled]).toEqual([5, 10]);
});

test("a call frees what it allocated, even if it fails", () => {
  const engine = new Engine(fixtureModule);
  const before = engine.call("address", {});
  engine.call("echo", { values: new Float64Array(1000) });
  expect(() => engine.call("absent", { values: new Float64Array(1000) })).toThrow("no routine named absent");
  expect(engine.call("address", {})).toEqual(before);
});

test("a missing or mistyped field is named", () => {
  const engine = new Engine(fixtureModule);
  expect(() => engine.prepare({ kernel: "scale", setup: {} })).toThrow("field values");
  expect(() => engine.prepare({ kernel: "scale", setup: { values: Int32Array.of(1) } })).toThrow(
    "field values",
  );
});
