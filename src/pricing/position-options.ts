import * as v from "valibot";
import { finiteNumber, nonNegativeNumber, positiveNumber } from "../job/arguments.js";
import { byType, listOf, mustBe, numberWhere, oneOf } from "../job/schema-parts.js";
import { cashFlow, compounding, rate, term, time, yearly } from "./terms.js";
import type { CashFlow, Compounding, Yearly } from "./terms.js";

/** A trade whose value follows one market quote. Times are in years; rates are continuous unless it says otherwise. */
export type Position = (Bond | Option | Fra | Custom) & {
  /** In a portfolio: its name. Default: its number, from 1. */
  id?: string;
  /** In a portfolio: positions with the same underlying share one shock. Default: one of its own. */
  underlying?: string;
  /** In a portfolio: the basis of its add-on. Default: the shares' price for an option, the notional for an FRA. */
  principal?: number;
};

interface Bond {
  type: "bond";
  cashFlows: readonly CashFlow[];
  /** Zero rates for the issuer's rating. */
  rates: Yearly;
  compounding?: Compounding;
  /** Of a parallel shift in rates: 0.01 is 100 basis points in a year. Default: 0. */
  volatility?: number;
}

/** European. */
interface Option {
  type: "call" | "put";
  spot: number;
  strike: number;
  maturity: number;
  volatility: number;
  rate: number;
  /** Default: 0. */
  dividendYield?: number;
  /** The expected growth of the share's price. Default: `rate` less `dividendYield`. */
  drift?: number;
  /** Negative if written. Default: 1. */
  quantity?: number;
}

/** An agreement to lend `notional` from `start` to `end`, or to borrow if it is negative. It is settled at `start`. */
interface Fra {
  type: "fra";
  notional: number;
  contractRate: number;
  start: number;
  end: number;
  /** Today's zero rates to `start` and to `end`. */
  startRate: number;
  endRate: number;
  /** Of the forward rate: relative if it is lognormal, absolute if normal. */
  volatility: number;
  /** Default: "lognormal". */
  process?: "lognormal" | "normal";
}

interface Custom {
  type: "custom";
  /** What the trade is worth at a time, in that time's money, if the market then stands at `quote`. */
  value: (quote: number, time: number) => number;
  /** Today's quote. */
  spot: number;
  volatility: number;
  /** Default: "lognormal". */
  process?: "lognormal" | "normal";
  /** Default: 0. */
  drift?: number;
  maturity: number;
  /** Discounts future exposure. */
  rate: number;
  /** Times that the profile must hold, such as those of payments. */
  dates?: readonly number[];
}

/** Every payment is a date of the profile, so the work grows with the square of this. */
const MOST_DATES = 1200;

const name = v.optional(v.string(mustBe("a name")));
const common = { id: name, underlying: name, principal: v.optional(positiveNumber) };
const motion = v.optional(oneOf(["lognormal", "normal"]), "lognormal");
const option = {
  ...common,
  spot: positiveNumber,
  strike: positiveNumber,
  maturity: term,
  volatility: nonNegativeNumber,
  rate,
  dividendYield: v.optional(rate, 0),
  drift: v.optional(rate),
  quantity: v.optional(finiteNumber, 1),
};

export const positionSchema = byType({
  bond: {
    ...common,
    cashFlows: listOf(cashFlow, 1, MOST_DATES),
    rates: yearly(rate),
    compounding,
    volatility: v.optional(
      numberWhere(
        (value) => value >= 0 && value <= 0.1,
        "a number from 0 to 0.1, such as 0.01 for 100 basis points",
      ),
      0,
    ),
  },
  call: option,
  put: option,
  fra: {
    ...common,
    notional: finiteNumber,
    contractRate: rate,
    start: term,
    end: term,
    startRate: rate,
    endRate: rate,
    volatility: nonNegativeNumber,
    process: motion,
  },
  custom: {
    ...common,
    value: v.custom<Custom["value"]>(
      (value) => typeof value === "function",
      mustBe("a function of a quote and a time"),
    ),
    spot: finiteNumber,
    volatility: nonNegativeNumber,
    process: motion,
    drift: v.optional(finiteNumber, 0),
    maturity: term,
    rate,
    dates: v.optional(listOf(time, 0, MOST_DATES), []),
  },
});

export type CheckedPosition = v.InferOutput<typeof positionSchema>;

export const exposureLevel = v.optional(
  numberWhere((value) => value >= 0.5 && value <= 0.99999, "a level from 0.5 to 0.99999"),
  0.95,
);
