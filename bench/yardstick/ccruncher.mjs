import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { timeProcess } from "../measure.mjs";

const PROGRAM = "ccruncher-cmd";
const SHORT_RUN = 1_024;
/** The long run has about this many obligors times scenarios, in whole short runs, and at most `MOST_RUNS` of them. */
const LONG_WORK = 512e6;
const MOST_RUNS = 1_000;
const [START, HORIZON] = ["01/01/2021", "01/01/2022"];

export const hasCCruncher = () => spawnSync(PROGRAM, ["--version"]).status === 0;

/** The time of a scenario is from the difference of two runs, so that reading XML is not charged. */
export function timeCCruncher(book, folder) {
  const input = join(folder, "ccruncher.xml");
  const run = (scenarios) => {
    writeFileSync(input, toXml(book, scenarios));
    return timeProcess(PROGRAM, ["-w", "-o", folder, "--threads=1", "--hash=0", input]);
  };
  const longRun = SHORT_RUN * Math.min(Math.ceil(LONG_WORK / SHORT_RUN / book.portfolio.length), MOST_RUNS);
  const short = run(SHORT_RUN);
  const long = run(longRun);
  const lines = readFileSync(join(folder, "portfolio.csv"), "utf8").split("\n");
  const losses = lines.filter((line) => /^\s*\d/.test(line)).map(Number);
  if (losses.length !== longRun) throw new Error(`${PROGRAM} wrote ${losses.length} of ${longRun} losses.`);
  return {
    name: "CCruncher",
    description: "CCruncher, antithetic, on one thread, without the time it takes to start",
    secondsPerScenario: (long.seconds - short.seconds) / (longRun - SHORT_RUN),
    losses,
  };
}

function element(name, attributes, children = []) {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${value}"`);
  return `<${name}${pairs.join("")}>${children.join("\n")}</${name}>`;
}

/** A rated book as CCruncher's input: each PD is a rating, and each sector has one asset correlation. */
function toXml({ portfolio: rows, model }, scenarios) {
  // It would take a rating that never moves for a second default, and refuses a loan of nothing.
  const portfolio = rows.filter((row) => row.pd * row.ead > 0);
  const { names, correlation } = model.factors;
  const pds = [...new Set(portfolio.map((row) => row.pd))].filter((pd) => pd < 1).sort((a, b) => a - b);
  const rating = (pd) => (pd === 1 ? "Default" : `Grade${pds.indexOf(pd)}`);
  const loading = (factor) => Math.sqrt(portfolio.find((row) => row.factor === factor).rho);
  const transition = (from, to, value) =>
    element("transition", { from: rating(from), to: rating(to), value });
  const parameters = {
    "time.0": START,
    "time.T": HORIZON,
    maxiterations: scenarios,
    maxseconds: 0,
    copula: model.dependence ? `t(${model.dependence.df})` : "gaussian",
    "rng.seed": 1,
    antithetic: true,
    blocksize: 128,
  };
  const obligor = ({ id, ead, pd, lgd, factor }) => {
    const data = element("data", {}, [element("values", { t: HORIZON, ead, lgd })]);
    const asset = element("asset", { id: `${id}-loan`, date: START }, [data]);
    return element("obligor", { id, rating: rating(pd), factor }, [asset]);
  };
  const pairsOf = (factor1, i) =>
    names
      .slice(0, i)
      .map((factor2, j) => element("correlation", { factor1, factor2, value: correlation[i][j] }));

  const parts = {
    parameters: Object.entries(parameters).map(([name, value]) => element("parameter", { name, value })),
    interest: ["0D", "2Y"].map((t) => element("rate", { t, r: 0 })),
    ratings: [...pds, 1].map((pd) => element("rating", { name: rating(pd), description: pd })),
    transitions: [
      ...pds.flatMap((pd) => [transition(pd, pd, 1 - pd), transition(pd, 1, pd)]),
      transition(1, 1, 1),
    ],
    factors: names.map((name) => element("factor", { name, loading: loading(name), description: name })),
    correlations: names.flatMap(pairsOf),
    segmentations: [element("segmentation", { name: "portfolio" })],
    portfolio: portfolio.map(obligor),
  };
  const attributes = { interest: { type: "compound" }, transitions: { period: 12 } };
  const children = Object.entries(parts).map(([name, items]) => element(name, attributes[name] ?? {}, items));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("ccruncher", {}, children)}\n`;
}
