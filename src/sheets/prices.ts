import { formatLevel } from "../format/numbers.js";
import { figureCell, type Sheet } from "../format/sheet.js";
import type { LimitBreach } from "../manage/check-limits.js";
import type { NewLoanPrice } from "../pricing/new-loan.js";

export interface PricedLoan extends NewLoanPrice {
  id: string;
  /** If there are limits. */
  breaches?: LimitBreach[];
}

export function pricesSheet(prices: PricedLoan[]): Sheet {
  const [{ measure, level }] = prices;
  return {
    name: "Prices",
    title: "Each loan on its own",
    columns: [
      ["Loan", "text"],
      ["Limits", "text"],
      ["Exposure", "amount"],
      ["Expected loss", "amount"],
      ["Capital", "amount"],
      ["Funding", "rate"],
      ["For loss", "rate"],
      ["For capital", "rate"],
      ["Fair rate", "rate"],
      ["Margin", "rate"],
    ],
    rows: prices.map((price) => [
      price.id,
      price.breaches && (price.breaches.length > 0 ? "OVER" : "within"),
      price.exposure,
      price.expectedLoss,
      figureCell(price, "capital"),
      price.riskFreeRate,
      price.expectedLossSpread,
      price.capitalSpread,
      figureCell(price, "rate"),
      price.margin,
    ]),
    notes: [
      `Capital is the rise in ${measure.replaceAll("-", " ")} at ${formatLevel(level)}, less expected loss.`,
      "The fair rate pays for funding, expected loss and capital. The margin is the offered rate less that.",
    ],
  };
}
