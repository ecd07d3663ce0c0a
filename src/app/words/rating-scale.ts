// The agencies' ratings in order, with invented PDs for trying the page. They are nobody's estimates.
import { ratingKey } from "./meanings.js";

const SCALE: [ratings: string, pd: number][] = [
  ["AAA", 0.0001],
  ["AA+ AA1", 0.0002],
  ["AA AA2", 0.0003],
  ["AA- AA3", 0.0004],
  ["A+ A1", 0.0005],
  ["A A2", 0.0007],
  ["A- A3", 0.001],
  ["BBB+ BAA1", 0.0015],
  ["BBB BAA BAA2", 0.002],
  ["BBB- BAA3", 0.003],
  ["BB+ BA1", 0.005],
  ["BB BA BA2", 0.009],
  ["BB- BA3", 0.016],
  ["B+ B1", 0.025],
  ["B B2", 0.04],
  ["B- B3", 0.07],
  ["CCC+ CAA1", 0.1],
  ["CCC CAA CAA2", 0.15],
  ["CCC- CAA3", 0.2],
  ["CC CA", 0.3],
  ["C", 0.4],
  ["D SD RD", 1],
];

const placeOf = (rating: string) =>
  SCALE.findIndex(([ratings]) => ratings.split(" ").includes(ratingKey(rating)));

export const inventedPd = (rating: string): number | undefined => SCALE[placeOf(rating)]?.[1];

/** From the best to default. Ratings of another scale follow, in the order of their names. */
export function compareRatings(a: string, b: string): number {
  const rank = (rating: string) => (placeOf(rating) < 0 ? SCALE.length : placeOf(rating));
  return rank(a) - rank(b) || a.localeCompare(b, "en", { numeric: true });
}
