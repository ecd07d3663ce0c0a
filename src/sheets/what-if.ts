import { formatCount } from "../format/numbers.js";
import type { ColumnKind, Sheet } from "../format/sheet.js";
import type { LimitBreach } from "../manage/check-limits.js";
import { figureOf, keyed, less } from "../manage/figure.js";
import type { BookFigures, WhatIf } from "../manage/what-if.js";
import { LIMIT_NAMES } from "./segments.js";
import { summarySheet } from "./summary.js";

const withCapital = (book: BookFigures) => ({
  ...book,
  risk: book.risk.map((risk) => ({
    ...risk,
    ...keyed("economicCapital", less(figureOf(risk, "valueAtRisk"), figureOf(book, "expectedLoss"))),
  })),
});

export const whatIfSheet = ({ before, after, change, method, scenarios }: WhatIf): Sheet => ({
  ...summarySheet([
    ["Before", withCapital(before)],
    ["After", withCapital(after)],
    ["Change", withCapital(change)],
  ]),
  name: "What if",
  title: "The book before and after the change",
  notes: [`Method: ${method}${scenarios ? `, ${formatCount(scenarios)} scenarios` : ""}.`],
});

export const breachesSheet = (breaches: LimitBreach[]): Sheet => ({
  name: "Limits",
  title: "Segments that would be over a limit",
  columns: [
    ["Loans", "text"],
    ["Grouping", "text"],
    ["Segment", "text"],
    ["Limit on", "text"],
    ["Before", "amount"],
    ["After", "amount"],
    ["Limit", "amount"],
  ],
  rows: breaches.map(({ loans, by, id, figure, before, after, limit }) => {
    const kind: ColumnKind = figure === "exposure" ? "amount" : "share";
    return [
      loans.join(", "),
      by,
      id,
      LIMIT_NAMES[figure],
      ...[before, after, limit].map((value) => ({ value, kind })),
    ];
  }),
  notes: breaches.length === 0 ? ["No limit would be broken."] : [],
});
