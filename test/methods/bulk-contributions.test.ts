// A book of many rows is credited in bulk. Its rows here fall into a few classes, so the same book in pools gives the
// reference, and a class's contribution is precise enough to show a small bias.
import { expect, test } from "vitest";
import { analyzeSoundly, MEASURES } from "../support/checks.js";

const factors = { names: ["north", "south"], correlation: 0.5 };
const migration = {
  ratings: ["A", "B", "D"],
  matrix: [
    [0.9, 0.09, 0.01],
    [0.1, 0.84, 0.06],
  ],
  values: { A: 1, B: 0.9 },
};

/** Invented. The first class has the largest loans, some of which stay out of the bulk. */
const classes = (fieldsOf = (_index: number) => ({}), copies = 1) =>
  Array.from({ length: 5 * copies }, (_, index) => ({
    id: `pool ${index}`,
    class: `class ${index % 5}`,
    count: [40, 80, 120, 240, 320][index % 5] / copies,
    ead: [9.1, 5.3, 2.3, 1, 0.37][index % 5],
    pd: [0.01, 0.002, 0.03, 0.01, 0.08][index % 5],
    rho: [0.15, 0.4, 0.1, 0.25, 0.05][index % 5],
    lgd: [0.4, 0.3, 0.6, 0.45, 0.2][index % 5],
    factor: factors.names[index % 2],
    ...fieldsOf(index),
  }));

const singly = (pools) =>
  pools.flatMap(({ id, count, ...fields }) =>
    Array.from({ length: count }, (_, copy) => ({
      ...fields,
      id: `${id} ${copy}`,
      obligor: fields.obligor && `${fields.obligor} ${copy}`,
    })),
  );

const withSd = () => ({ lgdSd: 0.22 });
const driven = { type: "index", loading: 0.5 };
const rated = (index: number) => ({ pd: undefined, rating: index % 2 ? "A" : "B" });
const ownLoadings = (index: number) => ({ factor: undefined, north: 1, south: (index / 20) ** 2 });

const BOOKS = {
  sectors: [classes(), {}],
  "loadings of their own": [classes(ownLoadings, 8), {}],
  "Student t": [classes(), { dependence: { type: "student-t", df: 6 } }],
  "independent LGDs": [classes(withSd), {}],
  "LGDs that follow the index": [classes(withSd), { lgd: driven }],
  "LGDs that follow other factors": [classes(withSd), { lgd: { ...driven, factorCorrelation: 0.3 } }],
  "all-or-nothing LGDs": [classes(), { lgd: { ...driven, distribution: "bernoulli" } }],
  "LGDs too steep to tabulate": [
    classes(),
    { lgd: { type: "index", loading: 1, distribution: "bernoulli" } },
  ],
  "a secured and an unsecured loan each": [
    [
      ...classes((index) => ({ obligor: `obligor ${index}`, lgdSd: 0 })),
      ...classes((index) => ({
        obligor: `obligor ${index}`,
        id: `more ${index}`,
        class: "more",
        ...withSd(),
      })),
    ],
    { lgd: driven },
  ],
  migration: [classes(rated), { migration }],
  "migration and random LGDs": [classes((index) => ({ ...rated(index), ...withSd() })), { migration }],
  "Poisson defaults and random LGDs": [
    classes((index) => ({ rho: undefined, pd: 0.05, ead: 5 - index })),
    {
      factors: undefined,
      lgd: { type: "index", distribution: "bernoulli", loading: 0 },
      dependence: { type: "credit-risk-plus", variances: { north: 0.6, south: 1 }, defaults: "poisson" },
    },
    { method: "convolution" },
  ],
};

test.each(Object.keys(BOOKS))("with %s, single loans contribute what their pools do", async (name) => {
  const [pools, model, referenceJob = { method: "laplace-inversion" }] = BOOKS[name];
  const job = { model: { factors, ...model }, levels: [0.995], contributions: { by: "class" } };
  const reference = await analyzeSoundly({ ...job, portfolio: pools, tolerance: 0.003, ...referenceJob });
  const result = await analyzeSoundly({
    ...job,
    portfolio: singly(pools),
    method: "importance-sampling",
    tolerance: 0.004,
    seed: 1,
  });
  const halfWidth = ([low, high] = [0, 0]) => (high - low) / 2;
  for (const [place, row] of result.contributions.rows.entries()) {
    const truth = reference.contributions.rows[place];
    for (const measure of MEASURES) {
      const error =
        Math.hypot(halfWidth(row[`${measure}Interval`]), halfWidth(truth[`${measure}Interval`])) / 1.96;
      const label = `${measure} of ${row.id}`;
      expect(Math.abs(row[measure] - truth[measure]), label).toBeLessThanOrEqual(4.5 * error);
      expect(error, label).toBeLessThanOrEqual((measure === "valueAtRisk" ? 0.5 : 0.05) * truth[measure]);
    }
  }
});
