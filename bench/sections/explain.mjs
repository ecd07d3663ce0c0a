import { analyze } from "credit-tail";
import { explainChange } from "credit-tail/manage";
import { KINDS, makeBook, quarterLater } from "../books.mjs";
import { median } from "../measure.mjs";
import { count, figure, printTable } from "../report.mjs";

export const title = "Explaining a quarter's change in 5,000 loans, at 99.9%, in CPU time on one thread";

const SEEDS = [1, 2, 3, 4, 5];
const INLINE = { threads: 1 };

async function timed(call) {
  const start = process.cpuUsage();
  const result = await call();
  const { user, system } = process.cpuUsage(start);
  return { result, seconds: (user + system) / 1e6 };
}

/** The widest half-width of any step, in percent of the smaller date's ES. */
function widest({ before, after, steps }, key) {
  const halfWidths = steps.map(({ [`${key}Interval`]: [low, high] }) => (high - low) / 2);
  return (100 * Math.max(...halfWidths)) / Math.min(before.expectedShortfall, after.expectedShortfall);
}

export async function run() {
  const rows = [];
  for (const kind of Object.keys(KINDS)) {
    const before = { ...makeBook(kind, 5000), levels: [0.999] };
    const later = { ...quarterLater(kind, before), levels: [0.999], method: "importance-sampling" };
    const runs = [];
    // The first seed only warms the kernels up.
    for (const seed of [0, ...SEEDS]) {
      const alone = await timed(() => analyze({ ...later, seed }, INLINE));
      const explained = await timed(() => explainChange(before, { ...later, seed }, {}, INLINE));
      if (seed > 0) runs.push({ ...explained, alone: alone.seconds });
    }
    const [seconds, alone] = ["seconds", "alone"].map((key) => median(runs.map((run) => run[key])));
    const worst = (key) => `${figure(Math.max(...runs.map(({ result }) => widest(result, key))))}%`;
    rows.push({
      Book: kind,
      Scenarios: count(median(runs.map(({ result }) => result.scenarios))),
      Seconds: figure(seconds),
      "Times importance sampling": figure(seconds / alone),
      "Widest step of ES": worst("expectedShortfall"),
      "Of VaR": worst("valueAtRisk"),
    });
  }
  printTable(rows);
}
