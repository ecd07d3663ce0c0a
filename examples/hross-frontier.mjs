// The efficient frontier of Hross, Olivares and Zagst (2011), section 5: the mix of three types of company, 10,000 in
// all, with the least 99% VaR for each expected return. The paper's VaR runs from 7.06% to 27.07% of exposure.
import { efficientFrontier } from "credit-tail/optimize";
import { THREE_TYPES } from "./hross-book.mjs";

const { points } = await efficientFrontier(THREE_TYPES, { points: 7 });

const percent = (share) => `${(100 * share).toFixed(2)}%`;
console.table(
  points.map(({ expectedReturn, valueAtRisk, expectedShortfall, exposure, weights }) => ({
    Return: percent(expectedReturn),
    VaR: percent(valueAtRisk / exposure),
    ES: percent(expectedShortfall / exposure),
    ...Object.fromEntries(weights.map(({ id, count }) => [id, count])),
  })),
);
