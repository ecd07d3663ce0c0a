import { expect } from "vitest";

/** Seeded variates that owe nothing to the kernels. */
export function sampler(seed: number) {
  function uniform() {
    let z = (seed = (seed + 0x9e3779b9) | 0);
    z = Math.imul(z ^ (z >>> 16), 0x21f0aaad);
    z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
    return (((z ^ (z >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  }
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  /** Marsaglia and Tsang's. */
  function gamma(shape: number): number {
    if (shape < 1) return gamma(shape + 1) * uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const x = normal();
      const cube = (1 + x / Math.sqrt(9 * d)) ** 3;
      if (cube > 0 && Math.log(uniform()) < (x * x) / 2 + d - d * cube + d * Math.log(cube)) return d * cube;
    }
  }
  function beta(a: number, b: number) {
    const first = gamma(a);
    return first / (first + gamma(b));
  }
  /** Of mean 1, by Michael, Schucany and Haas. */
  function inverseGaussian(shape: number) {
    const y = normal() ** 2 / (2 * shape);
    const x = 1 + y - Math.sqrt(y * y + 2 * y);
    return uniform() < 1 / (1 + x) ? x : 1 / x;
  }
  /** By the gaps between successes. */
  function binomial(trials: number, chance: number) {
    let count = -1;
    for (let at = 0; at <= trials; count++) at += Math.ceil(Math.log(uniform()) / Math.log1p(-chance));
    return count;
  }
  return { uniform, normal, gamma, beta, inverseGaussian, binomial };
}

export const times = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));

/**
 * Fits of independent samples centre on the truth, and scatter as their standard errors say. Both bounds are 3.5 standard
 * errors; the centre may be off by a further quarter of one fit's error, for the bias of a finite sample.
 */
export function expectCalibrated(fits: object[], truths: Record<string, number>) {
  for (const [name, truth] of Object.entries(truths)) {
    const mean = (of: (fit) => number) => fits.reduce((total, fit) => total + of(fit), 0) / fits.length;
    const error = Math.sqrt(mean((fit) => fit[`${name}Error`] ** 2));
    const centre = mean((fit) => fit[name]);
    const scatter = Math.sqrt((mean((fit) => (fit[name] - centre) ** 2) * fits.length) / (fits.length - 1));
    expect(Math.abs(centre - truth) / error, `${name}'s bias`).toBeLessThan(
      0.25 + 3.5 / Math.sqrt(fits.length),
    );
    // Wilson and Hilferty: the cube root of a chi-square is nearly normal.
    const spread = 2 / (9 * (fits.length - 1));
    const score = (Math.cbrt((scatter / error) ** 2) - 1 + spread) / Math.sqrt(spread);
    expect(Math.abs(score), `${name}'s scatter`).toBeLessThan(3.5);
  }
}

export const refusal = (code: string, message: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });
