const formatter = (options) => new Intl.NumberFormat("en-US", options).format;

export const count = formatter({ maximumFractionDigits: 0 });
export const plain = formatter({ maximumSignificantDigits: 6 });
export const exactPercent = formatter({ style: "percent", maximumSignificantDigits: 6 });
export const percent = formatter({
  style: "percent",
  minimumSignificantDigits: 3,
  maximumSignificantDigits: 3,
});
export const share = formatter({ style: "percent", minimumFractionDigits: 1, maximumFractionDigits: 1 });

const twoDigits = formatter({ maximumSignificantDigits: 2 });

const UNITS = [
  { size: 1e12, name: "trillion" },
  { size: 1e9, name: "billion" },
  { size: 1e6, name: "million" },
];

/** One unit for all of a book's amounts. It follows the exposure, so it stays put while a slider moves. */
export function moneyOf(exposure) {
  const { size = 1, name } = UNITS.find(({ size }) => exposure >= 100 * size) ?? {};
  const digits = exposure / size >= 1e5 ? 0 : 2;
  const fixed = formatter({ minimumFractionDigits: digits, maximumFractionDigits: digits });
  // A small amount must not pass for none.
  const format = (amount) =>
    (amount && Math.abs(amount / size) < 0.1 ** (digits - 1) ? twoDigits : fixed)(amount / size);
  return {
    format,
    unit: name && `${name}s`,
    tick: (amount) => plain(amount / size),
    spoken: (amount) => (name ? `${format(amount)} ${name}` : format(amount)),
    label: (text) => (name ? `${text} (${name}s)` : text),
  };
}

export const rows = (size) => `${count(size)} ${size === 1 ? "row" : "rows"}`;
