// The figures of a chain of books by a deterministic method, which is run on each.
import type { Analysis } from "../../measures/analysis.js";
import { chooseMethod } from "../../methods/choose.js";
import type { Problem } from "../../methods/method.js";
import { solve } from "../../methods/solve.js";
import { figureOf, inFull, less, type Figure } from "../figure.js";
import { groupFinder, type Findings } from "./figures.js";

/** Nothing if `auto` has had to give up the method for some book. */
export async function solvedFindings(problems: Problem[]): Promise<Findings | undefined> {
  const methods = problems.map(chooseMethod);
  const analyses: Analysis[] = [];
  for (const [place, problem] of problems.entries()) {
    const { runner } = problem;
    const analysis = await solve(methods[place], { ...problem, warnings: [] });
    if (analysis.method !== methods[place]) return undefined;
    analyses.push(analysis);
    runner.report({ stage: "integrating", fraction: (0.99 * analyses.length) / problems.length });
  }
  // The methods' errors are bounds, and add in full.
  const changeIn =
    <Place extends unknown[]>(read: (book: number, ...place: Place) => Figure) =>
    (from: number | undefined, to: number, ...place: Place): Figure => {
      if (from === to) return { value: 0 };
      return from === undefined ? read(to, ...place) : less(read(to, ...place), read(from, ...place), inFull);
    };
  const groupOf = groupFinder(problems);
  const ofSegment = (key: "expectedLoss" | "expectedShortfall") =>
    changeIn((book, id: string) => {
      const row = analyses[book].contributions!.rows[groupOf(book, id)!];
      return row ? figureOf(row, key) : { value: 0 };
    });
  return {
    method: methods[0],
    warnings: analyses.flatMap(({ warnings }) => warnings),
    expectedLoss: changeIn((book) => figureOf(analyses[book], "expectedLoss")),
    valueAtRisk: changeIn((book) => figureOf(analyses[book].risk[0], "valueAtRisk")),
    expectedShortfall: changeIn((book) => figureOf(analyses[book].risk[0], "expectedShortfall")),
    segmentLoss: ofSegment("expectedLoss"),
    segmentShortfall: ofSegment("expectedShortfall"),
  };
}
