import { figureCell, type Sheet } from "../format/sheet.js";
import type { beforeAndAfter } from "../optimize/optimize.js";
import type { Frontier } from "../optimize/results.js";
import { summarySheet } from "./summary.js";

export function optimumSheets({ before, after, by }: Awaited<ReturnType<typeof beforeAndAfter>>): Sheet[] {
  const summary = summarySheet([
    ["Before", before],
    ["After", after],
  ]);
  const returns = [before, after].map((book) => figureCell(book, "expectedReturn", "share"));
  const weights: Sheet = {
    name: "Weights",
    columns: [
      [by, "text"],
      ["Share before", "share"],
      ["Share after", "share"],
      ["Exposure before", "amount"],
      ["Exposure after", "amount"],
      ["Obligors before", "count"],
      ["Obligors after", "count"],
    ],
    rows: after.weights.map((is, place) => {
      const was = before.weights[place];
      return [is.id, was.share, is.share, was.exposure, is.exposure, was.count, is.count];
    }),
  };
  return [
    { ...summary, rows: [...summary.rows, ...(returns[0] ? [["Expected return", ...returns]] : [])] },
    weights,
  ];
}

export function frontierSheets({ by, current, points }: Frontier): Sheet[] {
  const books = [current, ...points];
  const names = books.map((_, place) => (place === 0 ? "Current" : `Point ${place}`));
  return [
    {
      name: "Frontier",
      columns: [
        ["Book", "text"],
        ["Expected return", "share"],
        ["Exposure", "amount"],
        ["Expected loss", "amount"],
        ["Standard deviation", "amount"],
        ["Level", "share"],
        ["VaR", "amount"],
        ["ES", "amount"],
      ],
      rows: books.map((book, place) => [
        names[place],
        book.expectedReturn,
        book.exposure,
        book.expectedLoss,
        book.standardDeviation,
        book.level,
        figureCell(book, "valueAtRisk"),
        figureCell(book, "expectedShortfall"),
      ]),
    },
    {
      name: "Shares",
      columns: [[by, "text"], ...names.map((name): Sheet["columns"][0] => [name, "share"])],
      rows: current.weights.map(({ id }, place) => [id, ...books.map(({ weights }) => weights[place].share)]),
    },
  ];
}
