import { expect, test } from "vitest";
import { fitFactors, type FactorFit } from "../../../src/calibrate/index.js";
import { analyze } from "../../../src/index.js";
import { codesOf } from "../../support/checks.js";
import { expectCalibrated, refusal, sampler, times } from "../../support/samples.js";

const { normal } = sampler(3);
const noise = (periods: number) => times(periods, normal);
const named = (series: number[][]) => Object.fromEntries(series.map((values, i) => [`a${i}`, values]));

/** On two independent factors. */
const LOADINGS = [
  [0.8, 0],
  [0.7, 0.1],
  [0.6, 0.3],
  [0.5, -0.4],
  [0.4, 0.6],
  [0.3, 0.7],
  [0.6, -0.3],
  [0.1, 0.6],
];
function market(periods: number) {
  const [first, second] = [noise(periods), noise(periods)];
  const series = LOADINGS.map(([a, b], i) =>
    first.map(
      (x, t) => 0.01 * (i + 1) * (0.2 + a * x + b * second[t] + Math.sqrt(1 - a * a - b * b) * normal()),
    ),
  );
  return { returns: named(series), first, second };
}

async function expectJobTakes({ model, assets }: FactorFit) {
  const portfolio = assets.map(({ id, rho, loadings }) => ({
    id,
    ead: 1,
    pd: 0.01,
    lgd: 1,
    rho,
    ...loadings,
  }));
  const { expectedLoss, warnings } = await analyze({
    portfolio,
    model,
    method: "monte-carlo",
    scenarios: 10_000,
  });
  expect(expectedLoss).toBeCloseTo(0.01 * assets.length, 12);
  expect(warnings.filter(({ code }) => /column|factor/.test(code))).toEqual([]);
}

test("latent factors give back each rho, and the assets' correlations", async () => {
  const fits = times(12, () => fitFactors({ returns: market(250).returns, factors: 2 }));
  expectCalibrated(
    fits.map(({ assets }) => assets[0]),
    { rho: 0.64 },
  );
  expectCalibrated(
    fits.map(({ assets }) => assets[7]),
    { rho: 0.37 },
  );
  const products = fits.map(
    ({ assets: [, , , { loadings: a }, , { loadings: b }] }) => a.factor1 * b.factor1 + a.factor2 * b.factor2,
  );
  expect(Math.abs(products.reduce((a, b) => a + b) / 12 + 0.13)).toBeLessThan(3.5 / Math.sqrt(12 * 250));
  expect(fits.flatMap(codesOf)).toEqual([]);
  await expectJobTakes(fits[0]);
});

test("one factor fits three assets' correlations exactly", () => {
  // Walsh functions are exactly uncorrelated, so the sample has the correlations 0.48, 0.4 and 0.3.
  const walsh = (bit: number) => times(64, (t) => ((t >> bit) & 1 ? 1 : -1));
  const series = [0.8, 0.6, 0.5].map((a, i) =>
    walsh(0).map((x, t) => a * x + Math.sqrt(1 - a * a) * walsh(i + 1)[t]),
  );
  const { assets } = fitFactors({ returns: named(series) });
  expect(assets.map(({ rho }) => rho)).toEqual(
    [0.64, 0.36, 0.25].map((r) => expect.closeTo(1 - ((1 - r) * 63) / 62, 4)),
  );
  expect(assets.every(({ loadings }) => loadings.factor1 > 0)).toBe(true);
});

test("more assets than periods can be fitted", () => {
  const common = noise(40);
  const { assets } = fitFactors({ returns: named(times(60, () => common.map((x) => x + normal()))) });
  expect(assets.filter(({ rho, rhoError }) => Math.abs(rho - 0.5) > 3.5 * rhoError!).length).toBeLessThan(3);
});

test("correlated indices give back the loadings on them", async () => {
  const fits = times(20, () => {
    const { returns, first, second } = market(150);
    return fitFactors({ returns, indices: { A: first, B: first.map((x, t) => 0.6 * x + 0.8 * second[t]) } });
  });
  const flat = fits.map(({ assets: [, , , , asset], model, correlationError }) => ({
    ...asset,
    b: asset.loadings.B,
    bError: asset.loadingsError!.B,
    r: model.factors.correlation[0][1],
    rError: correlationError![0][1],
  }));
  expectCalibrated(flat, { rho: 0.52, b: 0.6 / 0.8, r: 0.6 });
  await expectJobTakes(fits[0]);
});

test("the panel gives back its betas, residuals and correlations", async () => {
  const betas = { north: [1, 0.8, 0.6], south: [0.9, 0.5] };
  const fits = times(12, () => {
    const north = noise(150);
    const regions = { north, south: north.map((x) => 0.6 * x + 0.8 * normal()) };
    const [returns, cells] = [{}, {}];
    for (const [region, own] of Object.entries(betas))
      own.forEach((beta, industry) => {
        const effect = regions[region].map((x) => beta * x + 0.5 * normal());
        for (const firm of [1, 2, 3]) {
          returns[region + industry + firm] = effect.map((x) => x + 0.5 * firm * normal());
          cells[region + industry + firm] = { industry: `i${industry}`, region };
        }
      });
    return fitFactors({ returns, cells });
  });
  expect(fits[0].model.factors.names).toEqual(["i0/north", "i1/north", "i2/north", "i0/south", "i1/south"]);
  const flat = fits.map(({ assets, panel, model, correlationError }) => ({
    ...assets[2],
    ...panel!.cells[1],
    ...panel!.regions[0],
    r: model.factors.correlation[0][3],
    rError: correlationError![0][3],
  }));
  expectCalibrated(flat, {
    rho: 1.25 / 3.5,
    beta: 0.8,
    residualVolatility: 0.5,
    r: (0.6 * 0.9) / Math.sqrt(1.25 * 1.06),
  });
  await expectJobTakes(fits[0]);
});

test("factors that the returns do not hold are warned of", async () => {
  const unrelated = fitFactors({ returns: named(times(40, () => noise(40))) });
  expect(codesOf(unrelated)).toContain("weak-factor");
  const short = fitFactors({
    returns: { a: [1, 1, -1, -1, 1, 1, -1, -1] },
    indices: { A: times(8, (t) => t % 2) },
  });
  expect(short.assets[0]).toMatchObject({ rho: 0, loadings: { A: 0 } });
  expect(codesOf(short)).toEqual(["estimate-at-bound", "few-periods"]);
  await expectJobTakes(short);
});

test("prices in place of returns are warned of", () => {
  let price = 100;
  const fit = fitFactors({
    returns: { a: noise(100) },
    indices: { A: times(100, () => (price += normal())) },
  });
  expect(fit.warnings[0]).toEqual({ code: "looks-like-prices", message: expect.stringContaining('"A"') });
});

test("returns that support no fit are refused", () => {
  const { returns, first } = market(20);
  const refuses = (data, code: string, message: RegExp) =>
    expect(() => fitFactors(data)).toThrow(refusal(code, message));
  const cells = Object.fromEntries(Object.keys(returns).map((id) => [id, { industry: id, region: "north" }]));
  refuses({ returns: { a: [1], b: [2], c: [3] } }, "insufficient-data", /at least 6 periods/);
  refuses({ returns, factors: 5 }, "insufficient-data", /at least 9 assets/);
  refuses({ returns, indices: { A: first, B: first } }, "insufficient-data", /combination/);
  refuses({ returns, cells }, "insufficient-data", /"a0" is the only firm in "a0\/north"/);
  refuses({ returns, cells: { a0: cells.a0 } }, "invalid-option", /no industry and region for "a1"/);
  refuses({ returns, cells, factors: 1 }, "invalid-option", /only one of/);
});
