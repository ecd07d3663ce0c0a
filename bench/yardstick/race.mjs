import { mean, medianRuns } from "../measure.mjs";
import { count, figure } from "../report.mjs";
import { hasCCruncher, timeCCruncher } from "./ccruncher.mjs";
import { timePlainLoop } from "./plain-loop.mjs";

/**
 * Times the peer on a rated `book`, in turn with each of `ours`, of which `rated` analyzes the same book. Returns their
 * median runs by name, and the `peer` with its `name` and `secondsPerScenario`.
 */
export function race(book, folder, ours) {
  const timePeer = () => {
    const peer = hasCCruncher() ? timeCCruncher(book, folder) : timePlainLoop(book);
    return { ...peer, seconds: peer.secondsPerScenario };
  };
  const { peer, ...runs } = medianRuns(3, { peer: timePeer, ...ours });
  const finding = checkAgreement(peer, runs.rated.analysis.risk[0]);
  return { ...runs, peer: { ...peer, finding, obligors: book.portfolio.length } };
}

export function describePeer({ description, secondsPerScenario, obligors, finding }) {
  const nanoseconds = (1e9 * secondsPerScenario) / obligors;
  console.log(`The yardstick is ${description}.`);
  console.log(`It takes ${figure(nanoseconds)} ns an obligor and scenario on rated ${count(obligors)}.`);
  console.log(`Its ${finding}.`);
}

/** A ratio of times means nothing unless both programs solve the same problem. */
function checkAgreement({ name, losses }, { level, valueAtRisk, expectedShortfall }) {
  const excesses = losses.map((loss) => Math.max(0, loss - valueAtRisk) / (1 - level));
  const meanExcess = mean(excesses);
  const error = Math.sqrt(mean(excesses.map((excess) => (excess - meanExcess) ** 2)) / losses.length);
  // Expected shortfall is flat in the value at risk, so ours can stand in for the peer's.
  const gap = valueAtRisk + meanExcess - expectedShortfall;
  const percent = (amount) => `${figure((100 * Math.abs(amount)) / expectedShortfall)}%`;
  const finding = `${100 * level}% ES is ${percent(gap)} from ours, with a standard error of ${percent(error)}`;
  if (!(Math.abs(gap) <= 4 * error)) throw new Error(`We disagree with ${name}: its ${finding}.`);
  return finding;
}
