// What both ways of finding the figures have in common.
import type { Warning } from "../../job/warning.js";
import type { Analysis } from "../../measures/analysis.js";
import type { Problem } from "../../methods/method.js";
import type { ExplainedFigures } from "../explanation.js";
import { keyed, less, type Figure } from "../figure.js";

/** Gives a figure of the book at `to` less that of the book at `from`; without `from`, of that book itself. */
type Change<Place extends unknown[] = []> = (from: number | undefined, to: number, ...place: Place) => Figure;

/** The figures of a chain of books. */
export interface Findings {
  method: Analysis["method"];
  scenarios?: number;
  warnings: Warning[];
  expectedLoss: Change;
  valueAtRisk: Change;
  expectedShortfall: Change;
  /** Of a segment, which a book may lack. */
  segmentLoss: Change<[id: string]>;
  segmentShortfall: Change<[id: string]>;
}

/** Finds a segment among each book's groups. */
export function groupFinder(problems: Problem[]): (book: number, id: string) => number | undefined {
  const places = problems.map(
    ({ contributions }) => new Map(contributions?.groups.ids.map((id, group) => [id, group])),
  );
  return (book, id) => places[book].get(id);
}

export function figureReader(problems: Problem[], findings: Findings) {
  const ids = [...new Set(problems.flatMap(({ contributions }) => contributions?.groups.ids ?? []))];
  const groupOf = groupFinder(problems);
  const exposureOf = (book: number, id?: string): number => {
    const { totals, contributions } = problems[book];
    return id === undefined
      ? totals.exposure
      : (contributions!.groups.totals.exposure[groupOf(book, id)!] ?? 0);
  };
  return (from: number | undefined, to: number): ExplainedFigures => {
    const exposure = (id?: string) => exposureOf(to, id) - (from === undefined ? 0 : exposureOf(from, id));
    const [expectedLoss, valueAtRisk] = [findings.expectedLoss(from, to), findings.valueAtRisk(from, to)];
    const segments = ids.map((id) => ({
      id,
      exposure: exposure(id),
      ...keyed("expectedLoss", findings.segmentLoss(from, to, id)),
      ...keyed("expectedShortfall", findings.segmentShortfall(from, to, id)),
    }));
    return {
      exposure: exposure(),
      ...keyed("expectedLoss", expectedLoss),
      ...keyed("valueAtRisk", valueAtRisk),
      ...keyed("expectedShortfall", findings.expectedShortfall(from, to)),
      ...keyed("economicCapital", less(valueAtRisk, expectedLoss)),
      ...(segments.length > 0 && { segments }),
    };
  };
}
