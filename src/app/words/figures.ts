// The page writes its figures as the command and the report do.
import { formatTick, type MoneyFormat } from "../../format/numbers.js";

/** With up to six digits, and no trailing zeros. */
export const exactPercent = (share: number) => `${formatTick(share, -2)}%`;

export const ratePercent = (rate: number) => `${(100 * rate).toFixed(2)}%`;

export const ratio = (part: number, whole: number) => (whole === 0 ? 0 : part / whole);

export const signed = (amount: number, format: MoneyFormat["format"]) =>
  amount === 0 ? "0" : `${amount > 0 ? "+" : "−"}${format(Math.abs(amount))}`;
