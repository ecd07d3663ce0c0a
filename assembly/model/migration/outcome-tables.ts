// What is worked out once for a book with several outcomes, before any state is drawn.
import { f64s, F64s, I32s } from "../../bridge/arrays";
import { raised } from "../../math/power";
import { flow, mostSlots, ScheduleLayout } from "./schedules";

export interface ScheduleChances {
  cumulative: F64s;
  chances: F64s;
}

/**
 * Each threshold's probability over all states, which is a `fraction` of the way from `early` to `late` at a constant hazard;
 * and, end to end, the probabilities of each schedule's outcomes and of none.
 */
export function scheduleChances(
  schedules: ScheduleLayout,
  early: F64s,
  late: F64s,
  fraction: F64s,
  chanceCount: i32,
): ScheduleChances {
  const cumulative = f64s(early.length);
  for (let threshold = 0; threshold < early.length; threshold++) {
    const left = 1 - early[threshold];
    cumulative[threshold] =
      fraction[threshold] == 1 || late[threshold] >= 1
        ? min(late[threshold], 1)
        : early[threshold] -
          left * Math.expm1(fraction[threshold] * Math.log1p((early[threshold] - late[threshold]) / left));
  }
  const bySlot = f64s(mostSlots(schedules));
  const chances = f64s(chanceCount);
  for (let s = 0, at = 0; s < schedules.width.length; s++) {
    flow(schedules, s, cumulative, schedules.start[s], bySlot);
    for (let k = 0; k <= schedules.width[s]; k++) chances[at++] = bySlot[k];
  }
  return { cumulative, chances };
}

/**
 * What a unit of each bond's face is worth at the horizon under each rating (Masala, equation 5), the last coupon that is
 * due by then included. Rates are linear between a curve's years, and flat beyond its ends.
 */
export function bondValues(coupon: F64s, maturity: F64s, rates: F64s, curveStart: I32s, horizon: f64): F64s {
  const ratings = curveStart.length - 1;
  const values = f64s(coupon.length * ratings);
  for (let at = 0; at < values.length; at++) {
    const row = at / ratings;
    const first = curveStart[at % ratings];
    const last = curveStart[(at % ratings) + 1] - 1;
    let payment = 1 + coupon[row];
    let time = maturity[row] - horizon;
    for (; time > 1e-9; time--, payment = coupon[row]) {
      const place = min(first + max(time - 1, 0), <f64>last);
      const rate = rates[<i32>place] + (place - floor(place)) * (rates[<i32>place + 1] - rates[<i32>place]);
      values[at] += payment * raised(1 + rate, -time);
    }
    if (time + horizon > 1e-9 || maturity[row] <= horizon) values[at] += payment;
  }
  return values;
}
