/** Adds `factor` times `values` to `totals`, from the place `start` on. */
export function addScaled(totals: Float64Array, factor: number, values: Float64Array, start = 0): void {
  for (let i = 0; i < values.length; i++) totals[start + i] += factor * values[i];
}
