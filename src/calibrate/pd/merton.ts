import * as v from "valibot";
import { checkArguments, finiteNumber, nonNegativeNumber, positiveNumber } from "../../job/arguments.js";
import { badArgument } from "../../job/refusals.js";
import { between, isRecord, keys, listOf, numberWhere } from "../../job/schema-parts.js";
import type { Warning } from "../../job/warning.js";
import { callExtra } from "../../wasm/extras.js";

export interface MertonInput {
  /** The market value of all shares. */
  equity: number;
  /** Annual, as a fraction. */
  equityVolatility: number;
  /** What is due at the horizon. Given in two parts, the default point is KMV's: the short and half of the long. */
  debt: number | { shortTerm: number; longTerm: number };
  /** Risk-free, annual and continuously compounded. */
  rate: number;
  /** In years. */
  horizon: number;
  /** The expected return on assets. Without it `rate` stands in, and the PD is risk-neutral. */
  drift?: number;
  /**
   * Observed PDs over the horizon, by rising distance to default, in place of the normal law. It is read as linear in
   * the log of the PD, and flat beyond its ends.
   */
  pdByDistance?: readonly { distance: number; pd: number }[];
}

export interface MertonFit {
  formatVersion: 1;
  assetValue: number;
  assetVolatility: number;
  defaultPoint: number;
  /**
   * `(ln(assets / default point) + (drift - s^2 / 2) T) / (s sqrt(T))`, for the asset volatility `s` and horizon `T`.
   */
  distanceToDefault: number;
  pd: number;
  warnings: Warning[];
}

const CALLER = "fitMerton";
/** Beyond this ratio of equity to debt, either way, rounding spoils the solution. */
const MOST_LEVERAGE = 1e8;
/** Basel's least PD for a corporate obligor. */
const PD_FLOOR = 0.0003;

const annualRate = between(-1, 1, "0.05 for 5%");
const schema = keys({
  equity: positiveNumber,
  equityVolatility: between(1e-4, 5, "0.4 for 40%"),
  debt: v.lazy((input) =>
    isRecord(input) ? keys({ shortTerm: nonNegativeNumber, longTerm: nonNegativeNumber }) : positiveNumber,
  ),
  rate: annualRate,
  horizon: numberWhere((value) => value >= 0.001 && value <= 100, "years, from 0.001 to 100"),
  drift: v.optional(annualRate),
  pdByDistance: v.optional(
    listOf(
      keys({
        distance: finiteNumber,
        pd: numberWhere((value) => value > 0 && value <= 1, "a number above 0 and at most 1"),
      }),
      2,
      10_000,
    ),
  ),
});

/** A listed firm's assets and PD, from its shares seen as a call on its assets: Wehrspohn I.B.1 and I.B.2. */
export function fitMerton(firm: MertonInput): MertonFit {
  const { debt, drift, pdByDistance, ...market } = checkArguments(CALLER, schema, firm);
  const defaultPoint = typeof debt === "number" ? debt : debt.shortTerm + debt.longTerm / 2;
  if (defaultPoint > MOST_LEVERAGE * market.equity || market.equity > MOST_LEVERAGE * defaultPoint)
    throw badArgument(
      CALLER,
      `equity is ${market.equity} and the default point ${defaultPoint}. Give both in one unit, within a factor of 1e8 of each other.`,
    );
  const solved = callExtra("mertonFirm", {
    ...market,
    debt: defaultPoint,
    drift: drift ?? market.rate,
  });
  if (!Object.values(solved).every(Number.isFinite))
    throw badArgument(
      CALLER,
      "no asset value within the range of a number fits. Check rate, horizon and the unit of amounts.",
    );

  const warnings: Warning[] = [];
  const pd = pdByDistance ? lookUp(pdByDistance, solved.distanceToDefault, warnings) : solved.pd;
  if (!pdByDistance && pd < PD_FLOOR * Math.min(market.horizon, 1))
    warnings.push({
      code: "thin-normal-tail",
      message: `The PD is ${pd.toPrecision(2)}. So far from default, the normal law gives much less than is observed: map the distance with pdByDistance, or set a floor.`,
    });
  return { formatVersion: 1, ...solved, pd, defaultPoint, warnings };
}

/** Linear in the log of the PD between entries, and flat beyond the ends. */
function lookUp(
  table: NonNullable<MertonInput["pdByDistance"]>,
  distance: number,
  warnings: Warning[],
): number {
  const wrong = table.findIndex(
    (entry, i) => i > 0 && (entry.distance <= table[i - 1].distance || entry.pd > table[i - 1].pd),
  );
  if (wrong >= 0)
    throw badArgument(
      CALLER,
      `pdByDistance[${wrong}].distance is ${table[wrong].distance}, with the PD ${table[wrong].pd}. List rising distances, with PDs that do not rise.`,
    );
  const [first, last] = [table[0], table[table.length - 1]];
  if (distance < first.distance || distance > last.distance) {
    warnings.push({
      code: "beyond-table",
      message: `The distance to default, ${distance.toFixed(2)}, is outside the table's ${first.distance} to ${last.distance}. The PD is that of the nearer end.`,
    });
    return distance < first.distance ? first.pd : last.pd;
  }
  const next = Math.max(
    table.findIndex((entry) => entry.distance >= distance),
    1,
  );
  const [from, to] = [table[next - 1], table[next]];
  const share = (distance - from.distance) / (to.distance - from.distance);
  return callExtra("geometricBlend", { from: from.pd, to: to.pd, share });
}
