/** The first index below `size` at which `holds`, which must then keep holding; or `size`. */
export function firstWhere(size: number, holds: (index: number) => boolean): number {
  let low = 0;
  for (let high = size; low < high;) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
