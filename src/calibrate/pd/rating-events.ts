// Records of who had which rating when, as each obligor's changes in order of time.
import * as v from "valibot";
import { badArgument } from "../../job/refusals.js";
import { ratingName } from "../../job/migration-options.js";
import { keys, mustBe } from "../../job/schema-parts.js";
import { show, suggest } from "../../job/wording.js";

/** Years, such as 2019.5, or a date such as "2019-06-30". */
export type Time = number | string;

export interface RatingRecord {
  obligor: string | number;
  time: Time;
  /** It holds until the obligor's next record. */
  rating: string;
}

export interface RatingEvent {
  time: number;
  /** An index of the ratings, or `UNRATED`. */
  state: number;
}

export const UNRATED = -1;

/** Months count as twelfths of 30 days, so that like dates, and the ends of months, are whole months apart. */
export function yearsOf(time: unknown): number {
  if (typeof time === "number") return Math.abs(time) <= 1e4 ? time : NaN;
  const [year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(String(time))?.slice(1).map(Number) ?? [];
  const days = new Date(Date.UTC(year, month, 0)).getUTCDate();
  if (typeof time !== "string" || !(month >= 1 && month <= 12 && day >= 1 && day <= days)) return NaN;
  const isMonthEnd = day === days || (month === 2 && day === 28);
  // The last term keeps two days in order where they count as the same.
  return year + (month - 1 + (isMonthEnd ? 30 : day) / 30) / 12 + day * 1e-11;
}

export const timeSchema = v.custom<Time>(
  (value) => !Number.isNaN(yearsOf(value)),
  mustBe('a year, such as 2019.5, or a date, such as "2019-06-30"'),
);

export const recordSchema = keys({
  obligor: v.custom<string | number>(
    (value) => (typeof value === "string" && value !== "") || Number.isFinite(value),
    mustBe("a name or a number"),
  ),
  time: timeSchema,
  rating: ratingName,
});

export function eventsByObligor(
  caller: string,
  history: readonly RatingRecord[],
  ratings: readonly string[],
  withdrawn: string,
): RatingEvent[][] {
  const states = new Map([[withdrawn, UNRATED], ...ratings.map((rating, state) => [rating, state] as const)]);
  const obligors = new Map<string, (RatingEvent & { record: number })[]>();
  history.forEach(({ obligor, time, rating }, record) => {
    const state = states.get(rating);
    if (state === undefined)
      throw badArgument(
        caller,
        `history[${record}].rating is ${show(rating)}. ${suggest(rating, [...states.keys()])}`,
      );
    if (typeof time !== typeof history[0].time)
      throw badArgument(
        caller,
        `history[${record}].time is ${show(time)}, after ${show(history[0].time)}. Give only years, or only dates.`,
      );
    const events = obligors.get(String(obligor)) ?? [];
    events.push({ time: yearsOf(time), state, record });
    obligors.set(String(obligor), events);
  });
  for (const events of obligors.values()) {
    events.sort((a, b) => a.time - b.time);
    events.forEach(({ time, state, record }, i) => {
      if (i > 0 && time === events[i - 1].time && state !== events[i - 1].state)
        throw badArgument(
          caller,
          `history[${record}].rating is ${show(history[record].rating)}, but history[${events[i - 1].record}] gives that obligor another at the same time. Keep one.`,
        );
    });
  }
  return [...obligors.values()];
}
