import * as v from "valibot";
import { checkArguments, finiteNumber, positiveNumber } from "../job/arguments.js";
import { OBJECTIVES } from "../job/optimize-options.js";
import { plainCopy } from "../job/properties.js";
import { isRecord, keys, mustBe } from "../job/schema-parts.js";
import type { CapitalBridge } from "../manage/capital-types.js";
import type { Explanation } from "../manage/explanation.js";
import type { StressTest } from "../manage/stress-types.js";
import type { ReviewOptions } from "../manage/review.js";
import type { Frontier } from "../optimize/results.js";

export interface ReportOptions extends ReviewOptions {
  /** Default: "Credit risk report". */
  title?: string;
  /** Shown under the title as it is written. Without it, the report holds no date. */
  date?: string;
  /** What `efficientFrontier` of `credit-tail/optimize` gave for the same job. */
  frontier?: Frontier;
  /** What `capitalBridge` of `credit-tail/manage` gave for it. */
  capital?: CapitalBridge;
  /** What `explainChange` gave for an earlier date's job and this one. */
  change?: Explanation;
  /** What `stressTest` gave for it. */
  stresses?: StressTest;
  /** Further lines for the assumptions, by their headings, such as where the book came from. */
  notes?: Record<string, string>;
}

export type PageOptions = Omit<ReportOptions, keyof ReviewOptions>;

const point = v.object({
  level: finiteNumber,
  exposure: positiveNumber,
  expectedReturn: finiteNumber,
  standardDeviation: finiteNumber,
  valueAtRisk: finiteNumber,
  expectedShortfall: finiteNumber,
});
const frontier = v.object({
  formatVersion: v.literal(1),
  minimize: v.picklist(OBJECTIVES),
  by: v.string(),
  current: point,
  points: v.pipe(v.array(point), v.nonEmpty()),
  warnings: v.array(v.object({ message: v.string() })),
});

const some = (entries: v.ObjectEntries) => v.pipe(v.array(v.object(entries)), v.nonEmpty());
const figures = v.object({
  exposure: finiteNumber,
  expectedLoss: finiteNumber,
  expectedShortfall: finiteNumber,
});
const analysis = { expectedLoss: finiteNumber, risk: some({ expectedShortfall: finiteNumber }) };
const capital = v.object({
  irbCapital: finiteNumber,
  segments: v.array(v.any()),
  steps: some({ change: finiteNumber }),
});
const change = v.object({ before: figures, after: figures, change: figures, steps: some(figures.entries) });
const stresses = v.object({ base: v.object(analysis), stressed: some({ id: v.string(), ...analysis }) });

const resultOf = (call: string, shape: v.GenericSchema) =>
  v.optional(v.custom((value) => v.is(shape, value), mustBe(`what \`await ${call}\` gives`)));

const text = v.optional(v.string(mustBe("text")));
const isNotes = (notes: unknown) =>
  isRecord(notes) && Object.values(notes).every((note) => typeof note === "string");

/** `reviewBook` checks these. */
const passedOn = v.optional(v.unknown());
const REVIEW_OPTIONS: Record<keyof ReviewOptions, typeof passedOn> = {
  by: passedOn,
  allocation: passedOn,
  targetReturn: passedOn,
  riskFreeReturn: passedOn,
  limits: passedOn,
  segmentLimits: passedOn,
};

const schema = keys({
  ...REVIEW_OPTIONS,
  title: text,
  date: text,
  frontier: resultOf("efficientFrontier(job)", frontier),
  capital: resultOf("capitalBridge(job)", capital),
  change: resultOf("explainChange(before, job)", change),
  stresses: resultOf("stressTest(job, stresses)", stresses),
  notes: v.optional(v.custom(isNotes, mustBe("an object whose values are text"))),
});

export function splitReportOptions(
  caller: string,
  options: ReportOptions,
): { asked: ReviewOptions; page: PageOptions } {
  checkArguments(caller, schema, options, "options");
  const { title, date, frontier, capital, change, stresses, notes, ...asked } = plainCopy(options, schema);
  return { asked, page: { title, date, frontier, capital, change, stresses, notes } };
}
