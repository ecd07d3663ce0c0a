import { expect, test } from "vitest";
import { analyze, createPortfolio, prepare, readPortfolio } from "../../src/index.js";
import { checkJob } from "../../src/job/check.js";
import { jobHash } from "../../src/job/provenance.js";
import { manifest } from "../cli/command.js";

const ROWS = [
  { id: "007", ead: 1250.5, pd: 0.02, lgd: 0.45, rho: 0.2, north: 0.75, south: 0.25, desk: "Köln" },
  { id: "8", ead: 40, pd: 0.005, lgd: 0.6, rho: null, north: null, south: 1, desk: "Bonn" },
];
const factors = { names: ["north", "south"], correlation: 0.5 };
const JOB = { portfolio: ROWS, model: { factors } };
const hashOf = (changes = {}) => jobHash(checkJob({ ...JOB, ...changes }));
const read = (text: string) => readPortfolio(new TextEncoder().encode(text));

test("every analysis says which version, seed and job made it, prepared or not", async () => {
  const job = { ...JOB, seed: 7, method: "asymptotic" };
  const provenance = { version: manifest.version, seed: 7, jobHash: hashOf(job) };
  expect((await analyze(job)).provenance).toEqual(provenance);
  expect((await analyze(structuredClone(await prepare(job)))).provenance).toEqual(provenance);
});

test("the hash is the same for a book in any dialect, and for defaults that are spelt out", async () => {
  const plain = await read(
    "id,ead,pd,lgd,rho,north,south,desk\n007,1250.5,0.02,0.45,0.2,0.75,0.25,Köln\n8,40,0.005,0.6,,,1,Bonn\n",
  );
  const books = [
    plain,
    structuredClone(plain),
    await read(
      'Loans\r\ndesk;ID;EAD;PD (%);LGD;rho;south;north\r\n"Köln";007;1.250,50;2;45%;0,2;0,25;0,75\r\nBonn;8;40;0,5;60%;;1;\r\n',
    ),
    await createPortfolio(ROWS),
    await createPortfolio(
      Object.fromEntries(Object.keys(ROWS[0]).map((key) => [key, ROWS.map((row) => row[key])])),
    ),
  ];
  for (const portfolio of books) expect(hashOf({ portfolio })).toBe(hashOf());
  expect(hashOf({ seed: 1, method: { type: "auto" }, tolerance: 0.005, $schema: "job.schema.json" })).toBe(
    hashOf(),
  );
  const rated = (pdByRating) => hashOf({ model: { factors, pdByRating } });
  expect(rated({ A: 0.01, B: 0.02 })).toBe(rated({ B: 0.02, A: 0.01 }));
});

test("any other cell or setting gives another hash", () => {
  const others = {
    string: (text) => `${text}0`,
    number: (value) => value * (1 - Number.EPSILON),
    object: () => 0,
  };
  const books = ROWS.flatMap((row, place) =>
    Object.entries(row).map(([key, cell]) => ROWS.with(place, { ...row, [key]: others[typeof cell](cell) })),
  );
  const changes = [
    {},
    ...[...books, ROWS.toReversed(), ROWS.with(0, { ...ROWS[0], id: "7" })].map((portfolio) => ({
      portfolio,
    })),
    ...[{ seed: 2 }, { levels: [0.99] }, { thresholds: [1] }, { tolerance: 0.01 }, { scenarios: 100 }],
    ...[{ method: "saddlepoint" }, { contributions: true }, { contributions: { by: ["desk", "id"] } }],
    { model: { factors: { ...factors, correlation: 0.51 } } },
  ];
  expect(new Set(changes.map(hashOf)).size).toBe(changes.length);
});

test("a stored result can still be matched to its job", () => {
  expect(hashOf()).toBe("59c3d851cc90c436af5fb8209f043c35");
});
