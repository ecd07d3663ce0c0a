import { expect, test } from "vitest";
import { analyze } from "../../../src/index.js";
import { spread } from "../../support/books.js";
import { given } from "../../support/migration.js";
import { sectorBook } from "../../support/sector-books.js";

const book = sectorBook(360, (index) => ({ ead: Math.round(3 * 12 ** spread(index, 2, 0, 1)), lgd: 1 }));
/** The curve ends below this loss. */
const LARGEST = 800;
const SEEDS = 16;

const STEP = 0.4;
const NODES = Array.from({ length: 33 }, (_, place) => STEP * (place - 16));
const weightAt = (normal: number) => (STEP * Math.exp((-normal * normal) / 2)) / Math.sqrt(2 * Math.PI);

/** The sectors have one correlation of a half, so given a common normal they are independent, and their laws convolve. */
function exactMasses(): Float64Array {
  const masses = new Float64Array(LARGEST);
  for (const common of NODES) {
    let law = new Float64Array(LARGEST).fill(1, 0, 1);
    for (const sector of book.model.factors.names) {
      const mixed = new Float64Array(LARGEST);
      for (const own of NODES) {
        const part = law.slice();
        for (const { ead, pd, rho } of book.portfolio.filter(({ factor }) => factor === sector)) {
          const chance = given(pd, rho)(Math.SQRT1_2 * (common + own));
          for (let k = LARGEST - 1; k >= 0; k--)
            part[k] += chance * ((k >= ead ? part[k - ead] : 0) - part[k]);
        }
        for (let k = 0; k < LARGEST; k++) mixed[k] += weightAt(own) * part[k];
      }
      law = mixed;
    }
    for (let k = 0; k < LARGEST; k++) masses[k] += weightAt(common) * law[k];
  }
  return masses;
}

test("the inversion's band holds the whole exact curve", async () => {
  const masses = exactMasses();
  const above = (loss: number) =>
    masses.subarray(0, Math.floor(loss) + 1).reduce((rest, mass) => rest - mass, 1);
  let misses = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { distribution } = await analyze({ ...book, method: "laplace-inversion", seed }, { threads: 1 });
    expect(distribution.length).toBeGreaterThan(50);
    const isOutside = ({ loss, probabilityBand: [low, high] }) => above(loss) < low || above(loss) > high;
    misses += Number(distribution.some(isOutside));
    const { probability, probabilityBand } = distribution.find((point) => point.probability < 0.001);
    expect(probabilityBand[1] - probabilityBand[0]).toBeLessThan(0.3 * probability);
  }
  // Of 16 honest bands, more than 3 miss once in 140 trials.
  expect(misses).toBeLessThanOrEqual(3);
});
