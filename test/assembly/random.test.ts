import { describe, expect, test } from "vitest";
import { loadProbe } from "./probe.js";
import { expectEven, expectFit, expectLaw, expectStandardNormal, histogram } from "./statistics.js";

const engine = await loadProbe("random");
const DRAWS = 400_000;

function draw(name, count, { position = [1, 2, 3], parameters = [], spare = 0 } = {}): Float64Array {
  const input = {
    count,
    spare,
    position: Float64Array.from(position),
    parameters: Float64Array.from(parameters),
  };
  return engine.call(name, input).values;
}

describe("streams", () => {
  test("the words are those of NumPy's SFC64, started from the same four states", () => {
    const words = draw("fillWords", 8000, { position: [2 ** 53 - 1, 2, 3] });
    expect([...words.subarray(0, 8)]).toEqual([
      2483769504, 619486042, 3571719954, 3572216598, 2572004558, 4120035149, 2883584327, 571185053,
    ]);
    expect([...words.subarray(-8)]).toEqual([
      4223347872, 237937092, 579817252, 1864312232, 352775259, 1524451210, 3067179274, 1463915942,
    ]);
  });

  test.each(["word", "uniform", "normal", "fillWords", "fillUniforms", "fillNormals"])(
    "%s repeats after a seek, whatever came between",
    (name) => {
      const before = draw(name, 301);
      draw("normal", 7, { position: [9, 9, 9] });
      expect(draw(name, 301)).toEqual(before);
    },
  );

  test("every bit of the seed, the stream and the block counts, and so does their order", () => {
    const powers = Array.from({ length: 53 }, (_, bit) => 2 ** bit);
    const positions = [
      [0, 0, 0],
      ...powers.flatMap((x) => [
        [x, 0, 0],
        [0, x, 0],
        [0, 0, x],
      ]),
    ];
    const values = positions.flatMap((position) => [...draw("uniform", 4, { position })]);
    expect(new Set(values).size).toBe(values.length);
  });

  test.each([0, 1, 2])("streams one apart in coordinate %d are independent from the first word", (axis) => {
    const streams = Array.from({ length: 4000 }, (_, i) =>
      draw("fillWords", 16, { position: [0, 0, 0].with(axis, i) }),
    );
    for (const shift of [0, 28]) {
      const digit = (i, side) => (streams[2 * (i >> 4) + side][i & 15] >>> shift) & 15;
      expectEven(256, 8 * streams.length, (i) => 16 * digit(i, 0) + digit(i, 1));
    }
  });

  test.each(["word", "fillWords"])("every byte of %s is even, and independent of nearby words", (name) => {
    const words = draw(name, DRAWS);
    for (const shift of [0, 8, 16, 24]) {
      for (const lag of [1, 2, 4, 8]) {
        const byte = (i, side) => (words[i + (i & -lag) + side * lag] >>> shift) & 255;
        expectEven(4096, DRAWS / 2, (i) => 16 * byte(i, 0) + (byte(i, 1) & 15));
      }
    }
  });

  test.each(["uniform", "fillUniforms"])("%s is even over the odd multiples of 2^-53 in (0, 1)", (name) => {
    const values = draw(name, DRAWS);
    expect(values.every((u) => u > 0 && u < 1 && (u * 2 ** 53) % 2 === 1)).toBe(true);
    expectEven(1024, DRAWS, (i) => Math.floor(values[i] * 1024));
    expectEven(1024, DRAWS, (i) => Math.floor(values[i] * 2 ** 52) % 1024);
  });

  test.each([
    ["fillWords", 7],
    ["fillUniforms", 3],
    ["fillNormals", 0],
  ])("%s writes its count and at most %d more", (name, overrun) => {
    for (let count = 0; count < 20; count++) {
      const written = draw(name, count, { spare: 16 }).findLastIndex((value) => value !== 0) + 1;
      expect(written).toBeGreaterThanOrEqual(count);
      expect(written).toBeLessThanOrEqual(count + overrun);
    }
  });
});

describe("normal variates", () => {
  const values = draw("fillNormals", 8_000_000);

  test("follow the bell, out past the ziggurat's base", () => {
    const width = 1 / 32;
    const bell = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
    const simpson = (x) => (width * (bell(x) + 4 * bell(x + width / 2) + bell(x + width))) / 6;
    const masses = Array.from({ length: 16 / width }, (_, i) => simpson(i * width - 8));
    expectFit(
      histogram(masses.length, values.length, (i) => Math.floor((values[i] + 8) / width)),
      masses,
    );
  });

  test.each([
    [3.5, 2.3262907903552504e-4],
    [4, 3.1671241833119924e-5],
    [4.4, 5.412543907703851e-6],
  ])("pass %d on each side with probability %d", (limit, tail) => {
    const expected = tail * values.length;
    for (const sign of [1, -1]) {
      let seen = 0;
      for (let i = 0; i < values.length; i++) if (sign * values[i] > limit) seen++;
      expectStandardNormal((seen - expected) / Math.sqrt(expected));
    }
  });

  test("are the same one at a time as in bulk", () => {
    expect(draw("normal", 5000)).toEqual(values.subarray(0, 5000));
  });
});

describe("binomial variates", () => {
  test.each([
    [1, 0.3],
    [2, 0.4],
    [10, 0.9],
    [27, 0.5],
    [28, 0.5],
    [60, 0.6],
    [1000, 1e-5],
    [1000, 0.0139],
    [1000, 0.0141],
    [300, 0.031],
    [300, 0.032],
    [5000, 0.97],
    [1e9, 3e-9],
    [1e9, 1e-7],
    [1e9, 0.5],
  ])("follow the law of %d trials at %d", (trials, p) => {
    const values = draw("binomial", DRAWS, { parameters: [trials, p] });
    expectLaw(values, trials * p, trials, (k) => ((trials - k) * p) / ((k + 1) * (1 - p)));
  });

  test.each([
    [0, 0.5, 0],
    [7, 0, 0],
    [7, -1e-17, 0],
    [1e9, 5e-324, 0],
    [7, 1, 7],
    [1e9, 1 + 1e-15, 1e9],
  ])("of %d trials at %d are always %d", (trials, p, certain) => {
    expect(new Set(draw("binomial", 100, { parameters: [trials, p] }))).toEqual(new Set([certain]));
  });

  test.each([
    [NaN, 0.5],
    [-1, 0.5],
    [Infinity, 0.5],
    [10, NaN],
  ])("of %d trials at %d are refused", (trials, p) => {
    expect(() => draw("binomial", 1, { parameters: [trials, p] })).toThrow("a binomial variate needs");
  });
});

describe("Poisson variates", () => {
  test.each([0.01, 0.7, 1, 6, 19.9, 20, 27.2, 300, 1e9])("follow the law of mean %d", (mean) => {
    expectLaw(draw("poisson", DRAWS, { parameters: [mean] }), mean, Infinity, (k) => mean / (k + 1));
  });

  test.each([0, Number.MAX_VALUE])("equal their mean at %d", (mean) => {
    expect(new Set(draw("poisson", 100, { parameters: [mean] }))).toEqual(new Set([mean]));
  });

  test.each([NaN, -1, Infinity])("of mean %d are refused", (mean) => {
    expect(() => draw("poisson", 1, { parameters: [mean] })).toThrow("a Poisson variate needs");
  });
});
