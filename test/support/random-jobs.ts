import * as fc from "fast-check";

const among = fc.constantFrom;
const fields = (shape) => fc.record(shape, { noNullPrototype: true });
const none = fc.constant(undefined);
/** Absent `odds` times for each time that it is there. */
const seldom = (arbitrary, odds) => fc.oneof({ arbitrary: none, weight: odds }, { arbitrary, weight: 1 });

/** Invented. */
export const MATRIX = {
  ratings: ["A", "B", "C", "D"],
  matrix: [
    [0.92, 0.07, 0.008, 0.002],
    [0.06, 0.86, 0.06, 0.02],
    [0.02, 0.14, 0.72, 0.12],
  ],
};

const dependence = among(
  { type: "gaussian" },
  { type: "gaussian" },
  { type: "gaussian" },
  { type: "student-t", df: 4 },
  { type: "nig", alpha: 1, delta: 1.5 },
  { type: "generalized-hyperbolic", lambda: -2, alpha: 0.5, delta: 2 },
  { type: "normal-mixture", variances: [0.6, 4], weights: [0.9, 0.1] },
  { type: "logit", volatility: 0.8 },
  { type: "credit-risk-plus", variances: { north: 0.5, south: 2 } },
  { type: "credit-risk-plus", variances: { north: 1, south: 0 }, defaults: "bernoulli" },
);

const factorCorrelation = among(1, 1, 0.5, -1);
const distribution = among(
  "normal",
  "lognormal",
  "beta",
  "kumaraswamy",
  "logit-normal",
  "probit-normal",
  "squared-normal",
  "bernoulli",
);
const of = among("lgd", "recovery");
const lgd = fc.oneof(
  none,
  fields({ type: among("constant") }),
  fields({ type: among("index"), distribution, of }),
  fields({ type: among("index"), distribution, of, loading: among(0.3, 0.7, 1), factorCorrelation }),
  fields({
    type: among("conditional-mean"),
    distribution: among("beta", "gamma"),
    slope: among(0.8, -0.5),
    dispersion: among(0.2, 4),
    factorCorrelation,
  }),
  fields({ type: among("random-shape"), logMean: among(0, 1), logSd: among(0.5, -1), factorCorrelation }),
  fields({ type: among("default-depth"), covariance: among(-0.05, 0.03) }),
);

const migration = fc
  .tuple(
    among(
      {},
      { values: { A: 1.02, B: 0.98, C: 0.85 } },
      { forwardCurves: { A: [0.03], B: [0.05, 0.06], C: [0.12] } },
    ),
    seldom(among({ A: 0.8, B: 0.5, C: 0 }), 3),
  )
  .map(([worth, hazardVolatility]) => ({ ...MATRIX, ...worth, hazardVolatility }));

const horizon = among(
  { years: 0.5 },
  { years: 3 },
  { years: 2, periods: 2 },
  { years: 3, periods: 3, autocorrelation: 0.6 },
);

const loan = fields({
  ead: among(0, 1, 2, 3, 5, 7.3, 20),
  lgd: among(0.25, 0.4, 0.5, 0.7),
  lgdSd: among(0, 0.1, 0.25),
  maturity: among(0.5, 1.5, 4, 4, 4),
  collateral: fc.boolean(),
});

const obligor = fields({
  count: among(1, 1, 1, 4, 30, 200),
  pd: among(0, 0.002, 0.01, 0.01, 0.03, 0.03, 0.1, 0.4, 1),
  rating: among("A", "A", "B", "B", "B", "C", "C", "D"),
  rho: among(0, 0.05, 0.1, 0.2, 0.2, 0.3, 0.12, 0.15, 0.24, 0.4, 0.5, 0.8, 1),
  factor: among("north", "south"),
  country: among("", "Ruritania"),
  loans: fc.oneof(fc.tuple(loan), fc.tuple(loan), fc.tuple(loan, loan)),
});

const ingredients = fields({
  obligors: fc.array(obligor, { minLength: 2, maxLength: 6 }),
  correlation: seldom(among(0.5, -0.3, 1), 2),
  dependence,
  lgd,
  events: fc.oneof(
    fields({}),
    fields({}),
    fields({ migration }),
    fields({ horizon }),
    fields({ migration, horizon }),
    fields({ contagion: among({ countries: { Ruritania: 0.01 } }), link: among(0, 0.5) }),
    fields({
      migration: seldom(migration, 1),
      horizon: seldom(horizon, 1),
      contagion: among({ countries: { Ruritania: 0.01 } }),
      link: among(0, 0.5),
    }),
  ),
  levels: among([0.99], [0.95, 0.999]),
  contributions: among(false, true, true, { by: "obligor" }),
  downturnLgd: seldom(among(true), 7),
  seed: fc.nat(1000),
});

function jobOf({ obligors, correlation, dependence, lgd, events: { link, ...events }, ...settings }) {
  const hasSectors = dependence.type === "credit-risk-plus";
  const model = { dependence, lgd, ...events };
  if (hasSectors)
    Object.assign(model, {
      lgd: lgd?.loading || lgd?.type !== "index" ? undefined : lgd,
      migration: undefined,
      horizon: undefined,
      contagion: undefined,
    });
  else if (correlation !== undefined) model.factors = { names: ["north", "south"], correlation };
  const portfolio = obligors.flatMap(({ loans, pd, rating, count, ...shared }, place) =>
    loans.map(({ lgdSd, ...loan }) => ({
      obligor: `o${place}`,
      ...shared,
      ...loan,
      count: link && place === 0 ? 1 : count,
      coupon: 0.05,
      ...(model.migration ? { rating } : { pd }),
      ...(model.lgd?.distribution !== "bernoulli" && { lgdSd }),
    })),
  );
  if (link && model.contagion)
    model.contagion = { ...model.contagion, links: [{ from: "o0", to: "o1", probability: link }] };
  return JSON.parse(JSON.stringify({ portfolio, model, ...settings }));
}

/** Small invented jobs that combine every model. A few join models that do not combine, and must be refused. */
export const randomJobs = (count: number, seed: number) =>
  fc.sample(ingredients.map(jobOf), { numRuns: count, seed, unbiased: true });

export const doubled = (job) => ({
  ...job,
  portfolio: job.portfolio.map((row) => ({ ...row, ead: 2 * row.ead })),
});
