import { moneyFormat, type MoneyFormat } from "../format/numbers.js";

const LEAST_DIGITS = 3;

/** The page's format, or its unit with more decimals where that would round away amounts of this size, such as single loans'. */
export function detailFormat(money: MoneyFormat, typical: number): MoneyFormat {
  const digits = money
    .format(typical)
    .replace(/e.*|\D/g, "")
    .replace(/^0+/, "");
  if (typical === 0 || digits.length >= LEAST_DIGITS) return money;
  return moneyFormat(typical, money.power, LEAST_DIGITS);
}
