import { expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { CLASHES, FEATURES } from "../../src/model/combinations.js";
import { migration } from "../support/migration.js";

const sectors = (defaults) => ({ dependence: { type: "credit-risk-plus", variances: { a: 1 }, defaults } });
const factors = { names: ["a"], correlation: 0 };
const { values, ...matrixAlone } = migration;
const horizon = (periods, autocorrelation = 0) => ({ horizon: { years: 2, periods, autocorrelation } });
const indexLgd = { model: { lgd: { type: "index", loading: 0.3 } }, row: { lgdSd: 0.2 } };

/** What gives a job each feature. */
const PARTS = {
  creditRiskPlus: { model: sectors("bernoulli") },
  poisson: { model: sectors("poisson") },
  logit: { model: { dependence: { type: "logit", volatility: 1 } } },
  factors: { model: { factors } },
  loadings: { model: { factors: { ...factors, weights: "loadings" } } },
  assetCorrelation: {
    model: {
      assetCorrelation: {
        ids: ["1", "2"],
        matrix: [
          [1, 0.2],
          [0.2, 1],
        ],
      },
    },
  },
  migration: { model: { migration: matrixAlone } },
  values: { model: { migration: { ...matrixAlone, values } } },
  forwardCurves: { model: { migration: { ...matrixAlone, forwardCurves: { A: [0], B: [0], C: [0] } } } },
  hazardVolatility: { model: { migration: { ...matrixAlone, hazardVolatility: { A: 1, B: 1, C: 1 } } } },
  horizon: { model: horizon(1) },
  autocorrelation: { model: horizon(2, 0.5) },
  onePeriod: { model: horizon(1, 0.5) },
  periods: { model: horizon(2) },
  contagion: { model: { contagion: { links: [] } } },
  groups: { model: { groups: { by: "factor" } } },
  layers: { model: { protection: [{ id: "p", on: 1, attachment: 1 }] } },
  providers: { model: { protection: [{ id: "p", on: 1, provider: 2 }] } },
  defaultDepth: { model: { lgd: { type: "default-depth", covariance: -0.03 } } },
  downturnLgd: { job: { downturnLgd: true } },
  dependentLgd: indexLgd,
  lgdOverPeriods: { ...indexLgd, model: { ...indexLgd.model, ...horizon(2) } },
  wrongWay: { model: { exposure: { loading: 0.3 } }, row: { eadSd: 0.5 } },
  steepRho: { row: { rho: 1 } },
  staggered: { model: horizon(1), row: { obligor: "mill" } },
};

test.each(CLASHES.flatMap(({ one, others, reason }) => others.map((other) => [one, other, reason])))(
  "%s with %s is refused, with the reason",
  async (one, other, reason) => {
    const [a, b] = [PARTS[one], PARTS[other]];
    const model = { ...a.model, ...b.model };
    if (model.migration) model.migration = { ...a.model?.migration, ...b.model?.migration };
    const row = {
      ead: 1,
      lgd: 0.5,
      rho: 0.2,
      factor: "a",
      ...(model.migration ? { rating: "A" } : { pd: 0.01 }),
    };
    const portfolio = [1, 3].map((maturity) => ({ ...row, maturity, ...a.row, ...b.row }));
    await expect(analyze({ portfolio, model, ...a.job, ...b.job })).rejects.toMatchObject({
      code: "invalid-job",
      message: expect.stringContaining(
        `${FEATURES[one]} and ${FEATURES[other]}, which do not combine: ${reason}`,
      ),
    });
  },
);
