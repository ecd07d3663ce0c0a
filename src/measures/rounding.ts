// The same losses, added in another order, differ in their last bits. Three losses of 0.1 must not count as above 0.3.
const SAME_LOSS = 2e-14;

export const justAbove = (loss: number): number => loss + SAME_LOSS * Math.abs(loss);

export const justBelow = (loss: number): number => loss - SAME_LOSS * Math.abs(loss);

/** An atom of the loss distribution, without the noise in its last bits. */
export function tidy(loss: number): number {
  const rounded = Number(loss.toPrecision(13));
  return Math.abs(rounded - loss) <= (SAME_LOSS / 2) * Math.abs(loss) ? rounded : loss;
}
