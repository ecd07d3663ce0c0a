// Which limits hold for each segment.
import * as v from "valibot";
import { nonNegativeNumber } from "../job/arguments.js";
import { groupingColumn, type Portfolio } from "../job/portfolio.js";
import { badArgument } from "../job/refusals.js";
import { keys, label, mustBe, numberWhere } from "../job/schema-parts.js";
import { finder, show, suggest } from "../job/wording.js";
import { groupRows } from "../model/grouping.js";
import { columnName } from "./common.js";
import { LIMITED, type SegmentLimit, type SegmentLimits } from "./review.js";

export const shareOfOne = numberWhere(
  (value) => value >= 0 && value <= 1,
  "a fraction from 0 to 1, such as 0.1 for 10%",
);

const figures = {
  exposure: v.optional(nonNegativeNumber),
  riskPerExposure: v.optional(shareOfOne),
  riskShare: v.optional(shareOfOne),
};

export const limitEntries = {
  limits: v.optional(keys(figures), {}),
  segmentLimits: v.optional(
    v.array(
      v.pipe(
        keys({ by: v.optional(columnName), on: v.optional(label("a segment's label")), ...figures }),
        v.check((entry) => hasLimit(entry), `sets no limit. Give it one of ${LIMITED.join(", ")}.`),
      ),
      mustBe("a list of limits"),
    ),
    [],
  ),
};

export const hasLimit = (limits: SegmentLimits): boolean => LIMITED.some((key) => limits[key] !== undefined);

export const breachesOf = (figures: SegmentLimits, limits: SegmentLimits): (keyof SegmentLimits)[] =>
  LIMITED.filter((key) => (figures[key] ?? -Infinity) > (limits[key] ?? Infinity));

export class LimitTable {
  /** By column: the limits on each segment that has its own, and under no label those on every segment. */
  readonly #columns = new Map<string, Map<string | undefined, SegmentLimits>>();

  /** `limits` hold for every segment of the column `by`, unless `segmentLimits` say otherwise. */
  constructor(
    caller: string,
    portfolio: Portfolio,
    by: string,
    limits: SegmentLimits,
    segmentLimits: readonly SegmentLimit[],
  ) {
    const labelsOf = new Map<string, [labels: string[], find: ReturnType<typeof finder>]>();
    for (const { by: given = by, on, ...own } of segmentLimits) {
      const column = groupingColumn(portfolio, given);
      if (!labelsOf.has(column)) {
        const { ids } = groupRows(portfolio, column);
        labelsOf.set(column, [ids, finder(ids)]);
      }
      const [labels, find] = labelsOf.get(column)!;
      const id = on === undefined ? undefined : labels[find(String(on)) ?? -1];
      if (on !== undefined && id === undefined)
        throw badArgument(
          caller,
          `a limit is on ${show(on)}, which is no ${column} of the book. ${suggest(String(on), labels)}`,
        );
      const earlier = this.#of(column).get(id) ?? {};
      const twice = LIMITED.find((key) => earlier[key] !== undefined && own[key] !== undefined);
      if (twice)
        throw badArgument(
          caller,
          `${id === undefined ? `every ${column}` : show(id)} has two limits on ${twice}. Keep one.`,
        );
      this.#of(column).set(id, merged(earlier, own));
    }
    if (hasLimit(limits)) this.#of(by).set(undefined, merged(limits, this.#of(by).get(undefined)));
  }

  /** Those with any limit. */
  get columns(): string[] {
    return [...this.#columns.keys()];
  }

  /** Whether any limit is on risk, which takes a run to find. */
  get isOnRisk(): boolean {
    return [...this.#columns.values()].some((segments) =>
      [...segments.values()].some(({ exposure, ...others }) => hasLimit(others)),
    );
  }

  on(column: string, id: string): SegmentLimits | undefined {
    const segments = this.#columns.get(column);
    const [all, own] = [segments?.get(undefined), segments?.get(id)];
    return own ? merged(all, own) : all;
  }

  #of(column: string): Map<string | undefined, SegmentLimits> {
    if (!this.#columns.has(column)) this.#columns.set(column, new Map());
    return this.#columns.get(column)!;
  }
}

const merged = (general: SegmentLimits = {}, special: SegmentLimits = {}): SegmentLimits =>
  Object.fromEntries(
    LIMITED.flatMap((key) => {
      const limit = special[key] ?? general[key];
      return limit === undefined ? [] : [[key, limit]];
    }),
  );
