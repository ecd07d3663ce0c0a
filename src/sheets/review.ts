// Risk, capital and RAROC by segment and by row.
import { formatLevel } from "../format/numbers.js";
import {
  figureCell,
  type ColumnKind,
  type Sheet,
  type SheetCell,
  type SheetColumn,
} from "../format/sheet.js";
import type { CheckedJob } from "../job/check.js";
import { contentsOf } from "../job/portfolio.js";
import { quantityTest } from "../job/quantities.js";
import { LIMITED, type Review, type ReviewedGrouping, type SegmentReview } from "../manage/review.js";
import { headingOf } from "./assumptions.js";
import { LIMIT_NAMES, riskName, riskDefinition, segmentsAtRisk } from "./segments.js";

const KINDS: Record<string, ColumnKind> = {
  ead: "amount",
  pd: "share",
  lgd: "share",
  return: "share",
  count: "count",
};

const figureColumns = (review: Review): SheetColumn[] => [
  ["Exposure", "amount"],
  ["Share of exposure", "share"],
  ["Expected loss", "amount"],
  [`${riskName(review)} ${formatLevel(review.level)}`, "amount"],
  ["Share of risk", "share"],
  ["Risk to exposure", "share"],
  ["Loss on defaulted loans", "amount"],
  ["Capital", "amount"],
  ["Expected profit", "amount"],
  ["RAROC", "share"],
  ["RAROC class", "text"],
  ...LIMITED.map((key): SheetColumn => [
    `Limit on ${LIMIT_NAMES[key].toLowerCase()}`,
    key === "exposure" ? "amount" : "share",
  ]),
  ["Over its limit on", "text"],
];

const figureCells = (segment: Partial<SegmentReview>): SheetCell[] => [
  segment.exposure,
  segment.exposureShare,
  segment.expectedLoss,
  figureCell(segment, "risk"),
  segment.riskShare,
  segment.riskPerExposure,
  segment.defaulted?.expectedLoss,
  figureCell(segment, "capital"),
  segment.expectedProfit,
  figureCell(segment, "raroc"),
  segment.rarocClass && headingOf(segment.rarocClass.replaceAll("-", " ")),
  ...LIMITED.map((key) => segment.limits?.[key]),
  segment.breaches?.map((key) => LIMIT_NAMES[key].toLowerCase()).join(", "),
];

function totalCells(review: Review): SheetCell[] {
  const { exposure, expectedLoss } = review.analysis;
  const whole = {
    ...review,
    id: "",
    exposure,
    expectedLoss,
    exposureShare: 1,
    riskShare: 1,
    limits: undefined,
  };
  return figureCells(segmentsAtRisk([whole])[0]);
}

const notesOn = (review: Review) => [`${riskDefinition(review)} Capital is risk less expected loss.`];

/** The riskiest segment is first. */
export function groupingSheet(review: Review, { by, segments }: ReviewedGrouping): Sheet {
  const ranked = segmentsAtRisk(segments).sort((a, b) => b.risk - a.risk);
  return {
    name: `By ${by}`,
    columns: [[by, "text"], ...figureColumns(review)],
    rows: ranked.map((segment) => [segment.id, ...figureCells(segment)]),
    total: ["Total", ...totalCells(review)],
    notes: notesOn(review),
  };
}

/** Every row of the book with its own cells, in its order. `byRow` is the review's grouping by id. */
export function rowsSheet(review: Review, byRow: ReviewedGrouping, { portfolio, model }: CheckedJob): Sheet {
  const isQuantity = quantityTest(model);
  const own = [...contentsOf(portfolio).columns]
    .filter(([name]) => name !== "id")
    .map(([name, cells]) => ({ name, cells, kind: isQuantity(name) ? (KINDS[name] ?? "number") : "text" }));
  const cellsOf = (row: number): SheetCell[] =>
    own.map(({ cells, kind }) => {
      const value = kind === "text" ? NaN : cells.number(row);
      return Number.isNaN(value) ? cells.text(row) : value;
    });
  return {
    name: "All rows",
    columns: [
      ["id", "text"],
      ...own.map(({ name, kind }): SheetColumn => [name, kind]),
      ...figureColumns(review),
    ],
    rows: segmentsAtRisk(byRow.segments).map((one, row) => [one.id, ...cellsOf(row), ...figureCells(one)]),
    total: ["Total", ...own.map(() => undefined), ...totalCells(review)],
    notes: notesOn(review),
  };
}
