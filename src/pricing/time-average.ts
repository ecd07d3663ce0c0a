const TOLERANCE = 1e-9;
const DEEPEST = 24;
const MOST_CALLS = 200_000;
/** Each stretch is read this share of its length inside its ends, where the function may jump. */
const INSET = 1e-10;

type Ends = [start: number, middle: number, end: number];

/**
 * The mean, by adaptive Simpson, and the largest value met, of a function that is never negative. It runs on the host
 * because the function may be the user's. `isSettled` is false if it was too rough for the calls allowed.
 */
export function averageOver(times: readonly number[], at: (time: number) => number) {
  let [largest, calls] = [0, 0];
  const read = (time: number) => {
    const value = at(time);
    largest = Math.max(largest, value);
    calls++;
    return value;
  };
  const simpson = ([start, middle, end]: Ends) => start / 6 + middle / 1.5 + end / 6;

  function refine(from: number, to: number, values: Ends, depth: number): number {
    const middle = (from + to) / 2;
    const left: Ends = [values[0], read((from + middle) / 2), values[1]];
    const right: Ends = [values[1], read((middle + to) / 2), values[2]];
    const mean = simpson(left) / 2 + simpson(right) / 2;
    if (Math.abs(mean - simpson(values)) <= TOLERANCE * largest || depth === DEEPEST || calls > MOST_CALLS)
      return mean;
    return refine(from, middle, left, depth + 1) / 2 + refine(middle, to, right, depth + 1) / 2;
  }

  times.forEach(read);
  const span = times[times.length - 1] - times[0];
  let mean = 0;
  for (let stretch = 1; stretch < times.length; stretch++) {
    const [from, to] = [times[stretch - 1], times[stretch]];
    const inset = INSET * (to - from);
    const values: Ends = [read(from + inset), read((from + to) / 2), read(to - inset)];
    mean += ((to - from) / span) * refine(from, to, values, 0);
  }
  return { mean, largest, isSettled: calls <= MOST_CALLS };
}
