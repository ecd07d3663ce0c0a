import type { Frontier, SegmentWeight } from "../../optimize/results.js";
import { markFor, numberCell, textCell } from "./contributions-csv.js";

const FIGURES = ["expectedReturn", "standardDeviation", "valueAtRisk", "expectedShortfall"] as const;

const headerOf = ([{ count }]: SegmentWeight[]) =>
  `id,share,exposure${count === undefined ? "" : ",count"}\n`;

const lineOf = ({ id, share, exposure, count }: SegmentWeight) =>
  `${textCell(id)},${numberCell(share)},${numberCell(exposure)}${count === undefined ? "" : `,${count}`}\n`;

export function* weightsCsv(weights: SegmentWeight[]): Generator<string> {
  yield* markFor(weights);
  yield headerOf(weights);
  for (const weight of weights) yield lineOf(weight);
}

/** A line for each point and segment. */
export function* frontierCsv({ current, points }: Frontier): Generator<string> {
  yield* markFor(current.weights);
  yield `point,${FIGURES.join(",")},${headerOf(current.weights)}`;
  for (const [place, point] of points.entries()) {
    const figures = FIGURES.map((name) => numberCell(point[name])).join(",");
    for (const weight of point.weights) yield `${place + 1},${figures},${lineOf(weight)}`;
  }
}
