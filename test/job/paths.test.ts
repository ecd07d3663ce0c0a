import { expect, test } from "vitest";
import { analyze, readPortfolio } from "../../src/index.js";
import { whatIf } from "../../src/manage/index.js";
import { loan } from "../support/books.js";
import { migration } from "../support/migration.js";

const rows = (second = {}) => [loan({ id: "a" }), loan({ id: "b", ...second })];
const rated = [{ ead: 1, lgd: 1, rating: "A" }];
const factors = (correlation, names = ["x", "y"]) => ({
  portfolio: rows(),
  model: { factors: { names, correlation } },
});
const modelled = (model, portfolio = rows()) => ({ portfolio, model });
const link = { from: "a", to: "b", probability: 0.5 };
const cover = { id: "swap", on: "a" };

test.each([
  [["portfolio", 1, "lgd"], { portfolio: rows({ lgd: 2 }) }],
  [["portfolio", 1, "pd"], { portfolio: rows({ pd: 2 }) }],
  [["portfolio", 1, "desk"], { portfolio: rows({ desk: {} }) }],
  [["portfolio", 0], { portfolio: [3] }],
  [["portfolio"], { portfolio: [] }],
  [["portfolio"], { portfolio: [{ ead: 1 }] }],
  [["portfolio"], factors(0.5)],
  [["scenarios"], { portfolio: rows(), scenarios: 10, tolerance: 0.1 }],
  [["contributions", "by"], { portfolio: rows(), contributions: { by: "desk" } }],
  [["contributions", "by", 1], { portfolio: rows(), contributions: { by: ["id", "desk"] } }],
  [["method"], { ...modelled({ contagion: { links: [link] } }), method: "saddlepoint" }],
  [["model", "factors", "names", 1], factors(0.5, ["x", "x"])],
  [
    ["model", "factors", "correlation", 1, 0],
    factors([
      [1, 0.1],
      [0.2, 1],
    ]),
  ],
  [["model", "factors", "correlation"], factors(-0.9, ["x", "y", "z"])],
  [
    ["model", "contagion", "links", 1, "to"],
    modelled({ contagion: { links: [link, { ...link, to: "c" }] } }),
  ],
  [["model", "contagion", "links", 1], modelled({ contagion: { links: [link, link] } })],
  [["model", "protection", 0, "on"], modelled({ protection: [{ ...cover, on: "c" }] })],
  [["model", "protection", 0, "by"], modelled({ protection: [{ ...cover, by: "desk" }] })],
  [["model", "protection", 0, "provider"], modelled({ protection: [{ ...cover, provider: "a" }] })],
  [["model", "protection", 1, "id"], modelled({ protection: [cover, cover] })],
  [["model", "groups", "by"], modelled({ groups: { by: "parent" } })],
  [["model", "assetClasses", "by"], modelled({ assetClasses: { by: "product" } })],
  [["model", "ratingAliases"], modelled({ pdByRating: { A: 0.1 }, ratingAliases: { B: "C" } }, rated)],
  [
    ["model", "migration", "matrix", 1],
    modelled({ migration: { ...migration, matrix: migration.matrix.with(1, [0.1, 0.5, 0.1, 0.1]) } }, rated),
  ],
  [["model", "migration", "values"], modelled({ migration: { ...migration, values: { A: 1 } } }, rated)],
  [
    ["model", "dependence", "weights"],
    modelled({ dependence: { type: "normal-mixture", variances: [1, 2], weights: [0.5, 0.1] } }),
  ],
  [["model", "assetCorrelation"], modelled({ ...factors(0.5).model, assetCorrelation: { matrix: [[1]] } })],
])("an error at %j has that path", async (path, job) => {
  const { places, message } = await analyze(job).catch((error) => error);
  expect(places).toMatchObject([{ path, message }]);
});

test("a file's row has its line, and a path too once the book is in a job", async () => {
  const text = "ead,pd,lgd,factor\n1,0.1,1,x\n1,0.1,1,z\n";
  const unread = await readPortfolio(text.replace("0.1,1,z", "0.1,-1,z")).catch((error) => error);
  expect(unread.places).toEqual([expect.not.objectContaining({ path: expect.anything() })]);
  const { places } = await analyze({ ...factors(0.5), portfolio: await readPortfolio(text) }).catch(
    (error) => error,
  );
  expect(places).toMatchObject([{ line: 3, path: ["portfolio", 1, "factor"] }]);
});

test("a row that a change adds is given no place among the job's rows", async () => {
  const job = { ...factors(0.5), portfolio: [loan({ factor: "x" })] };
  const { places } = await whatIf(job, { add: [loan({ factor: "z" })] }).catch((error) => error);
  expect(places).toEqual([expect.not.objectContaining({ path: expect.anything() })]);
});
