// The same losses, added in another order, differ in their last bits. Three losses of 0.1 must not count as above 0.3.
const SAME_LOSS = 1e-12;

export const justAbove = (loss: number): number => loss + SAME_LOSS * Math.abs(loss);

export const justBelow = (loss: number): number => loss - SAME_LOSS * Math.abs(loss);

/** An atom of the loss distribution, without the noise in its last bits. */
export const tidy = (loss: number): number => Number(loss.toPrecision(14));
