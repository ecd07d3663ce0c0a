import { atPath, jobError } from "../job/faults.js";
import type { ShareBound } from "../job/optimize-options.js";
import { show, suggest } from "../job/wording.js";
import { groupRows } from "../model/grouping.js";
import type { Segments } from "./segments.js";
import { indices } from "./vectors.js";

/** A sum over a few places, each times its value. */
export interface Terms {
  indices: number[];
  values: number[];
}

/** Bounds on a figure that is linear in the shares of exposure. */
export interface Constraint {
  /** Such as "the expected return". */
  what: string;
  least: number;
  most: number;
  ofRows: Terms;
  ofSegments: Terms;
}

/** The books that may be chosen: `size` shares of 0 or more that add up to 1, and meet the constraints. */
export interface Region {
  size: number;
  constraints: Constraint[];
}

export const narrowed = (region: Region, ...more: Constraint[]): Region => ({
  size: region.size,
  constraints: [...region.constraints, ...more],
});

export const valueOf = (terms: Terms, shares: Float64Array): number =>
  terms.indices.reduce((total, place, k) => total + terms.values[k] * shares[place], 0);

/** All that the job's options ask, with the return last. */
export function regionOf(segments: Segments): Region {
  const { size, options, shares, grouping } = segments;
  const { minimumShare, maximumShare, maximumChange, minimumReturn, bounds } = options;
  checkEvenBounds(segments);
  const constraints: Constraint[][] = [];
  if (minimumShare !== undefined || maximumShare !== undefined) {
    constraints.push(shareConstraints(segments, { minimumShare, maximumShare }));
  }
  if (maximumChange !== undefined) {
    constraints.push(
      shareConstraints(segments, { by: grouping.by }).map((constraint, i) => ({
        ...constraint,
        what: `${constraint.what}, under maximumChange,`,
        least: Math.max(0, shares[i] * (1 - maximumChange)),
        most: shares[i] * (1 + maximumChange),
      })),
    );
  }
  constraints.push(...bounds.map((bound) => shareConstraints(segments, bound)));
  if (minimumReturn !== undefined) constraints.push([returnConstraint(segments, minimumReturn)]);
  return { size, constraints: constraints.flat() };
}

export function returnConstraint(segments: Segments, least = -Infinity): Constraint {
  const returns = segments.requireReturns();
  const ofRows = { indices: indices(returns.length), values: [...returns] };
  return { what: "the expected return", least, most: Infinity, ...bothTerms(segments, ofRows) };
}

function shareConstraints(segments: Segments, bound: ShareBound): Constraint[] {
  const { by, ids, group } = atPath("optimize.bounds", () =>
    groupRows(segments.job.portfolio, bound.by ?? segments.grouping.by),
  );
  const chosen = bound.id === undefined ? indices(ids.length) : [ids.indexOf(String(bound.id))];
  if (chosen[0] < 0) {
    const message = `A bound names ${show(bound.id)}, but no row has that ${by}. ${suggest(String(bound.id), ids)}`;
    throw jobError("invalid-job", "optimize.bounds", message);
  }
  const rowsOf = ids.map((): number[] => []);
  group.forEach((place, row) => rowsOf[place].push(row));
  return chosen.map((place) => ({
    what: `the share of ${by} ${show(ids[place])}`,
    least: bound.minimumShare ?? -Infinity,
    most: bound.maximumShare ?? Infinity,
    ...bothTerms(segments, { indices: rowsOf[place], values: rowsOf[place].map(() => 1) }),
  }));
}

function bothTerms({ grouping, mix }: Segments, ofRows: Terms): Pick<Constraint, "ofRows" | "ofSegments"> {
  const sums = new Map<number, number>();
  ofRows.indices.forEach((row, k) => {
    const value = ofRows.values[k] * mix[row];
    if (value !== 0) sums.set(grouping.group[row], (sums.get(grouping.group[row]) ?? 0) + value);
  });
  return { ofRows, ofSegments: { indices: [...sums.keys()], values: [...sums.values()] } };
}

/** The commonest slip gets a message in its own terms. */
function checkEvenBounds({ size, options: { minimumShare = 0, maximumShare = 1 } }: Segments): void {
  const refuse = (key: string, value: number, range: string) => {
    const message = `${key} is ${value}, but the shares of ${size} segments must add up to 1. Write one from ${range}.`;
    throw jobError("infeasible", `optimize.${key}`, message);
  };
  if (maximumShare * size < 1 - 1e-12)
    refuse("maximumShare", maximumShare, `${figure(1 / size, Math.ceil)} to 1`);
  if (minimumShare * size > 1 + 1e-12)
    refuse("minimumShare", minimumShare, `0 to ${figure(1 / size, Math.floor)}`);
}

/** Six digits for a message. The end of a range is rounded inwards, so that it can be copied into the job. */
export function figure(value: number, round: (scaled: number) => number = Math.round): number {
  const [digits, exponent] = value.toExponential(11).split("e");
  return Number(`${round(Number(`${digits}e5`))}e${Number(exponent) - 5}`);
}
