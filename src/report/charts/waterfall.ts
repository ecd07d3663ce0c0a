import { inUnit, signed, type MoneyFormat } from "../../format/numbers.js";
import type { Interval } from "../../measures/analysis.js";
import type { Markup } from "../html.js";
import { COLORS } from "../style.js";
import { barChart, type Bar } from "./bars.js";
import { moneyTick } from "./draw.js";

export interface Stage {
  name: string;
  value: number;
  interval?: Interval;
}

/** An axis that starts at 0 hides steps below this share of it. */
const SMALL_STEPS = 0.15;

/** Steps that lead from one amount to another. If they are small, the axis starts near them, and `isCut` says so. */
export function waterfallChart(
  measure: string,
  start: Stage,
  steps: Stage[],
  end: Stage,
  money: MoneyFormat,
): { chart: Markup; isCut: boolean } {
  let reached = start.value;
  const moves = steps.map(({ name, value, interval }) => {
    const from = reached;
    reached += value;
    const bar: Bar = {
      from,
      value: reached,
      interval: interval && [from + interval[0], from + interval[1]],
      text: signed(money.format)(value),
      color: value > 0 ? COLORS.poor : COLORS.good,
    };
    return { name, bars: [bar] };
  });
  const levels = [
    start.value,
    ...moves.flatMap(({ bars: [{ value, interval = [] }] }) => [value, ...interval]),
  ];
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  const isCut = high > low && high - low < SMALL_STEPS * high;
  const origin = isCut ? low - 0.75 * (high - low) : 0;
  const total = ({ name, value }: Stage) => ({
    name,
    bars: [{ from: origin, value, text: money.format(value), color: COLORS.risk }],
  });
  const chart = barChart({
    description: `${measure}, step by step`,
    label: inUnit(measure, money),
    tickFormat: moneyTick(money),
    origin,
    rows: [total(start), ...moves, total(end)],
  });
  return { chart, isCut };
}
