import type { Interval } from "./analysis.js";

const NORMAL_975 = 1.959963984540054;
const FEWEST_DEGREES = [12.706, 4.303, 3.182, 2.776];

/** Student's 97.5% quantile for a mean of so many replicates: Fisher's expansion, within 0.1%. */
export function confidenceFactor(replicates: number): number {
  const degrees = Math.max(replicates - 1, 1);
  if (degrees <= FEWEST_DEGREES.length) return FEWEST_DEGREES[degrees - 1];
  return NORMAL_975 + (2.37227 + (2.8225 + 2.55585 / degrees) / degrees) / degrees;
}

/** The same for any normal quantile `z`. At 3.9 it is within 0.5% from 16 replicates on, and too low for a handful. */
export function studentQuantile(z: number, replicates: number): number {
  const [degrees, square] = [Math.max(replicates - 1, 1), z * z];
  const second = ((5 * square + 16) * square + 3) / 96;
  const third = (((3 * square + 19) * square + 17) * square - 15) / 384;
  return z * (1 + ((square + 1) / 4 + (second + third / degrees) / degrees) / degrees);
}

export interface Mean {
  value: number;
  /** Of the 95% interval. */
  halfWidth: number;
}

/** The mean of a figure that has this sum, and this sum of squares, over independent replicates. */
export function meanOf(sum: number, squares: number, replicates: number): Mean {
  const value = sum / replicates;
  const variance = Math.max(squares - value * sum, 0) / (replicates * Math.max(replicates - 1, 1));
  return { value, halfWidth: confidenceFactor(replicates) * Math.sqrt(variance) };
}

export function around(value: number, halfWidth: number, least = -Infinity, most = Infinity): Interval {
  return [
    Math.min(Math.max(value - halfWidth, least), value),
    Math.max(Math.min(value + halfWidth, most), value),
  ];
}

export const halfWidthOf = ([low, high]: Interval): number => (high - low) / 2;

/** The score interval of a Poisson count, scaled to a rare event's probability: it leans upward, as the truth does. */
export function probabilityInterval(probability: number, halfWidth: number): Interval {
  const lean = (halfWidth * halfWidth) / (2 * probability);
  const radius = Math.sqrt(halfWidth * halfWidth + lean * lean);
  return [Math.min(Math.max(probability + lean - radius, 0), 1), Math.min(probability + lean + radius, 1)];
}
