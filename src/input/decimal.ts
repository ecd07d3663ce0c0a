const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const ZERO = 48;
const POINT = 46;

/** So many digits, and their power of ten, are exact in a double: one division then rounds correctly (Clinger). */
const EXACT_DIGITS = 15;

/** A finite number with a decimal point and an optional exponent; NaN for anything else, such as 0x10 or 1e999. */
export function parseDecimal(text: string): number {
  const value = DECIMAL.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** Reads the usual cell, a few digits with at most one decimal mark, without making a string. NaN for any other. */
export function parseShortDecimal(text: string, start: number, end: number, mark = POINT): number {
  if (end === start || end - start > EXACT_DIGITS) return NaN;
  let digits = 0;
  let scale = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = digits * 10 + (code - ZERO);
      scale *= 10;
    } else if (code === mark && scale === 0 && end - start > 1) {
      scale = 1;
    } else {
      return NaN;
    }
  }
  return scale === 0 ? digits : digits / scale;
}
