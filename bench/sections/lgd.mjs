import { analyze } from "credit-tail";
import { hrossJob, LARGE_DEVIATIONS } from "../../examples/hross-book.mjs";
import { CELLS } from "../../examples/hross-figures.mjs";
import { makeBook } from "../books.mjs";
import { medianRun, timeAnalyze } from "../measure.mjs";
import { randomSource } from "../random.mjs";
import { count, figure, printTable } from "../report.mjs";
import { OBLIGORS, writeJob } from "../workbench.mjs";

export const title = "Random LGD";

const PEER_SCENARIOS = 10_000;
const SCENARIOS = 500_000;
const ATTEMPTS = 3;

const shared = () => ({ lgdSd: 0.2 });
const own = ({ lgd }, random) => ({
  lgd: Number((lgd + random.between(-0.1, 0.1)).toFixed(5)),
  lgdSd: Number(random.between(0.1, 0.25).toFixed(5)),
});
const LOADED = { type: "index", distribution: "beta", loading: 0.5 };

/** The first is the base of the ratios. */
const VARIANTS = [
  { name: "constant", fieldsOf: () => ({}) },
  { name: "beta, three laws", fieldsOf: shared },
  { name: "beta, a law for each row", fieldsOf: own },
  { name: "beta, three laws, loading 0.5", fieldsOf: shared, lgd: LOADED },
  { name: "beta, a law for each row, loading 0.5", fieldsOf: own, lgd: LOADED },
];

export async function run({ folder, plainRace }) {
  await timeHross(plainRace().peer);
  timeBeta(folder);
}

async function timeHross(peer) {
  const cells = CELLS.filter(({ table }) => table === 2);
  const times = [];
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const start = performance.now();
    for (const cell of cells) await analyze({ ...hrossJob(cell), method: LARGE_DEVIATIONS }, { threads: 1 });
    times.push((performance.now() - start) / 1000);
  }
  console.log(
    `\nThe large-deviations column of Hross's Table 2: ${cells.length} calls of analyze in one process.`,
  );
  console.log("The aim: less time than the yardstick's.");
  printTable([
    { Work: "The column, the first time", Seconds: figure(times[0]) },
    {
      Work: `The column, median of ${ATTEMPTS}`,
      Seconds: figure(medianRun(ATTEMPTS, (i) => ({ seconds: times[i - 1] })).seconds),
    },
    {
      Work: `${peer.name}, ${count(PEER_SCENARIOS)} scenarios of rated`,
      Seconds: figure(PEER_SCENARIOS * peer.secondsPerScenario),
    },
  ]);
}

function timeBeta(folder) {
  console.log(`\nPlain Monte Carlo, ${count(SCENARIOS)} scenarios of scored ${count(OBLIGORS)}.`);
  console.log("The aim: at most 3 times the time of constant LGD.");
  const { portfolio, model } = makeBook("scored", OBLIGORS);
  const times = VARIANTS.map(({ fieldsOf, lgd }, place) => {
    const random = randomSource(5);
    const rows = portfolio.map((row) => ({ ...row, ...fieldsOf(row, random) }));
    const job = writeJob(folder, `lgd-${place}`, { portfolio: rows, model: { ...model, lgd } });
    return medianRun(ATTEMPTS, (seed) =>
      timeAnalyze(job, { method: "monte-carlo", scenarios: SCENARIOS, seed }),
    ).seconds;
  });
  printTable(
    VARIANTS.map(({ name }, place) => ({
      LGD: name,
      Seconds: figure(times[place]),
      Ratio: figure(times[place] / times[0]),
    })),
  );
}
