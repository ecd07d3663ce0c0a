import { measuresOf } from "./exact.js";
import { normalCdf, normalQuantile } from "./normal.js";
import { lineNodes } from "./quadrature.js";

/**
 * The exact law of a tiny book with contagion, whole losses and one Gaussian factor: every set of own defaults and
 * crises is tried with every set of links that catch. Pools are taken member by member.
 */
export function enumerate({ portfolio, model: { contagion } }) {
  const { countries = {}, links = [], rounds = Infinity } = contagion;
  const members = portfolio.flatMap((row) => Array.from({ length: row.count ?? 1 }, () => row));
  const placesOf = (holds) => members.flatMap((row, place) => (holds(row) ? [place] : []));
  const edges = links.flatMap(({ from, to, probability }) =>
    placesOf(({ id }) => id === to).map((target) => ({
      source: members.findIndex(({ id }) => id === from),
      target,
      probability,
    })),
  );

  let starts = ownDefaults(members);
  for (const [country, crisis] of Object.entries<number>(countries)) {
    let struck = starts;
    for (const place of placesOf((row) => row.country === country)) {
      const [before, caught] = [struck, members[place].crisisPd ?? 1];
      struck = before.map((mass) => mass * (1 - caught));
      before.forEach((mass, set) => (struck[set | (1 << place)] += mass * caught));
    }
    starts = starts.map((mass, set) => (1 - crisis) * mass + crisis * struck[set]);
  }

  const ends = new Float64Array(starts.length);
  for (let pattern = 0; pattern < 1 << edges.length; pattern++) {
    const live = edges.filter((_, k) => pattern & (1 << k));
    const chance = edges.reduce(
      (p, edge) => p * (live.includes(edge) ? edge.probability : 1 - edge.probability),
      1,
    );
    starts.forEach((mass, set) => {
      for (let round = 0; round < Math.min(rounds, members.length); round++) {
        const before = set;
        for (const { source, target } of live) if (before & (1 << source)) set |= 1 << target;
      }
      ends[set] += mass * chance;
    });
  }

  const size = 1 + members.reduce((sum, { ead, lgd }) => sum + ead * lgd, 0);
  const masses = new Float64Array(size);
  const moments = portfolio.map(() => new Float64Array(size));
  ends.forEach((mass, set) => {
    const fallen = members.filter((_, place) => set & (1 << place));
    const loss = fallen.reduce((sum, { ead, lgd }) => sum + ead * lgd, 0);
    masses[loss] += mass;
    for (const row of fallen) moments[portfolio.indexOf(row)][loss] += mass * row.ead * row.lgd;
  });
  const ids = portfolio.map(({ id }) => id);
  return measuresOf(masses, 1, ids, moments);
}

function ownDefaults(members): Float64Array {
  const masses = new Float64Array(1 << members.length);
  for (const { state, weight } of lineNodes(0.5, [])) {
    const pds = members.map(({ pd, rho }) =>
      pd === 0 || pd === 1
        ? pd
        : normalCdf((normalQuantile(pd) - Math.sqrt(rho) * state[0]) / Math.sqrt(1 - rho)),
    );
    for (let set = 0; set < masses.length; set++)
      masses[set] += pds.reduce((mass, pd, place) => mass * (set & (1 << place) ? pd : 1 - pd), weight);
  }
  return masses;
}
