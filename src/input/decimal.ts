const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const ZERO = 48;
export const POINT = 46;

/** So many digits, and their power of ten, are exact in a double: one division then rounds correctly (Clinger). */
const EXACT_DIGITS = 15;

/** A finite number with a decimal point and an optional exponent; NaN for anything else, such as 0x10 or 1e999. */
export function parseDecimal(text: string): number {
  const value = DECIMAL.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/**
 * A cell that begins with a digit, by the engine's own parser: a book of 10,000 rows is read before a loop over its
 * characters would be compiled. NaN for any other, and for 0x10, 0b1 and 0o7; Infinity if it overflows.
 */
export function parseUsual(text: string, start: number, end: number): number {
  const digit = text.charCodeAt(start) - ZERO;
  if (!(digit >= 0 && digit <= 9)) return NaN;
  if (end - start === 1) return digit;
  return digit === 0 && text.charCodeAt(start + 1) > ZERO + 9 ? NaN : +text.slice(start, end);
}

/** Reads a few digits with at most one decimal mark, without making a string. NaN for any other. */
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
