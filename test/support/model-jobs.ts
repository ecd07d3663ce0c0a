import { MATRIX } from "./random-jobs.js";

const loan = { count: 4, ead: 1, lgd: 0.5, rho: 0.2 };
const migration = { ...MATRIX, values: { A: 1.1, B: 1, C: 0.8 } };
const twoPeriods = { years: 2, periods: 2 };
const mixture = { type: "normal-mixture", variances: [0.6, 4], weights: [0.9, 0.1] };
const sectors = { type: "credit-risk-plus", variances: { north: 0.5 } };

const job = (model, ...rows: object[]) => ({
  model,
  portfolio: (rows.length > 0 ? rows : [{}]).map((row) => ({
    ...loan,
    ...(model.migration ? { rating: "B" } : { pd: 0.03 }),
    ...row,
  })),
});

/** A small invented job for each model that is listed in docs/reference/methods.md. */
export const MODEL_JOBS = {
  "Gaussian factors": job(
    { factors: { names: ["a", "b"], correlation: 0.5 } },
    { factor: "a" },
    { factor: "b" },
  ),
  "Student t": job({ dependence: { type: "student-t", df: 5 } }),
  "NIG, generalised hyperbolic": job({ dependence: { type: "nig", alpha: 2, delta: 2 } }),
  "Normal mixture": job({ dependence: mixture }),
  "Logit link": job({ dependence: { type: "logit", volatility: 0.8 } }),
  "CreditRisk+, Poisson": job({ dependence: sectors }, { factor: "north" }),
  "CreditRisk+, Bernoulli": job({ dependence: { ...sectors, defaults: "bernoulli" } }, { factor: "north" }),
  "Independent LGD": job({}, { lgdSd: 0.2 }),
  "LGD `index` with a loading": job({ lgd: { type: "index", loading: 0.5 } }, { lgdSd: 0.2 }),
  "LGD `conditional-mean`": job({ lgd: { type: "conditional-mean", slope: 0.5, dispersion: 5 } }),
  "LGD `random-shape`": job({ lgd: { type: "random-shape", logMean: 1, logSd: 0.3 } }),
  "LGD `default-depth`": job({ lgd: { type: "default-depth", covariance: -0.03 } }),
  Contagion: job({ contagion: { countries: { Ruritania: 0.01 } } }, { country: "Ruritania" }),
  Groups: job({ groups: { by: "parent" } }, { parent: "holding" }, { parent: "holding" }),
  "Protection of a share of a loss": job({ protection: [{ id: "swap", on: 1, share: 0.5 }] }),
  "Protection with a provider or bounds": job({ protection: [{ id: "layer", on: 1, attachment: 0.1 }] }),
  Migration: job({ migration }),
  "Gamma hazard rates": job({ migration: { ...migration, hazardVolatility: { A: 1, B: 1, C: 1 } } }),
  "Migration with a `rho` above 0.99": job({ migration }, { rho: 1 }),
  "A horizon of one period": job({ horizon: { years: 3 } }),
  "Several periods": job({ horizon: twoPeriods }),
  "Several periods with a normal mixture": job({ horizon: twoPeriods, dependence: mixture }),
  "Several periods with an LGD that follows the factors": job(
    { horizon: twoPeriods, lgd: { type: "index", loading: 0.5 } },
    { lgdSd: 0.2 },
  ),
  "Random LGDs on an obligor's loans that mature apart": job(
    { horizon: { years: 2 } },
    { obligor: "mill", lgdSd: 0.2, maturity: 1 },
    { obligor: "mill", lgdSd: 0.2, maturity: 3 },
  ),
  "Undrawn amounts, currencies, one period's discounting": job(
    { exposure: { ccf: 0.5, discountRate: 0.05 } },
    { undrawn: 1 },
  ),
  "Repayments or discounting over several periods": job({
    horizon: twoPeriods,
    exposure: { discountRate: 0.05 },
  }),
  "Repayments or discounting over several periods with a random LGD or exposure": job(
    { horizon: twoPeriods, exposure: { discountRate: 0.05 } },
    { lgdSd: 0.2 },
  ),
  "Random exposure": job({ exposure: { loading: 0.5 } }, { eadSd: 0.5 }),
  "Random exposure and LGD on one row": job({ exposure: {} }, { eadSd: 0.5, lgdSd: 0.2 }),
};
