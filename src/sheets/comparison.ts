import { figureCell, type Sheet } from "../format/sheet.js";
import type { Comparison } from "../measures/comparison.js";

export function comparisonSheet({ reference, methods, skipped, basel }: Comparison): Sheet {
  return {
    name: "Methods",
    columns: [
      ["Method", "text"],
      ["Level", "share"],
      ["VaR", "amount"],
      ["VaR off by", "share"],
      ["ES", "amount"],
      ["ES off by", "share"],
      ["Seconds", "number"],
      ["IRB capital", "amount"],
    ],
    rows: [
      ...methods.flatMap(({ method, analysis, distances, seconds }) =>
        analysis.risk.map((risk, place) => [
          method,
          risk.level,
          figureCell(risk, "valueAtRisk"),
          distances[place].valueAtRisk,
          figureCell(risk, "expectedShortfall"),
          distances[place].expectedShortfall,
          seconds,
        ]),
      ),
      ...(basel ? [["Basel", 0.999, ...new Array<undefined>(5), basel.capital]] : []),
    ],
    notes: [
      `The most exact method here is ${reference}.`,
      ...skipped.map(({ method, reason }) => `Skipped ${method}: ${reason}`),
    ],
  };
}
