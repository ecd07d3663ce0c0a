// The loss distribution, by convolution in each state and quadrature over states. It shares no code
// with the product. Every loss must be a whole number of `unit`s, and the factors must span at most two dimensions.
import { normalCdf } from "./normal.js";
import { mixingOf } from "./mixing.js";
import { lineNodes, planeNodes } from "./quadrature.js";

const NEGLIGIBLE = 1e-30;

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * (b[i] ?? 0), 0);
const sumOver = (values, weightOf) => values.reduce((sum, value, k) => sum + value * weightOf(k), 0);

/** `job.contributions.by`, or else each row's id or number, gives the groups. */
export function exactLosses(job, { unit = 1, step = 0.5 } = {}) {
  const mixing = mixingOf(job.model?.dependence);
  const { names, ids } = namesOf(job, unit, mixing);
  const size = names.reduce((sum, name) => sum + name.count * name.size, 1);
  const masses = new Float64Array(size);
  const moments = ids.map(() => new Float64Array(size));
  const nodes = nodesFor(names, step).flatMap((node) =>
    mixing.nodes.map(({ scale, weight }) => ({ state: node.state, scale, weight: weight * node.weight })),
  );
  for (const { state, scale, weight } of nodes.filter(
    ({ weight }) => mixing.nodes.length === 1 || weight > 1e-12,
  )) {
    const given = lossesInState(names, state, scale, size, ids.length);
    addShifted(masses, given.masses, size, 0, weight);
    moments.forEach((moment, group) => addShifted(moment, given.moments[group], size, 0, weight));
  }
  return measuresOf(masses, unit, ids, moments);
}

/** `masses[k]` is `P(L = k units)`, and `moments[g][k]` is `E[L_g; L = k units]`, in units. */
export function measuresOf(masses, unit = 1, ids = [], moments = []) {
  const mean = sumOver(masses, (k) => k);
  const deviation = Math.sqrt(sumOver(masses, (k) => (k - mean) ** 2));
  const tailOf = (level) => {
    let edge = masses.length - 1;
    let above = 0;
    while (edge > 0 && above + masses[edge] <= 1 - level) above += masses[edge--];
    const atomShare = (1 - level - above) / masses[edge];
    return { edge, weightOf: (k) => (k > edge ? 1 : k === edge ? atomShare : 0) / (1 - level) };
  };
  return {
    unit,
    masses,
    expectedLoss: unit * mean,
    standardDeviation: unit * deviation,
    above: (loss) => sumOver(masses, (k) => Number(k > loss / unit + 1e-9)),
    risk(level) {
      const { edge, weightOf } = tailOf(level);
      return { valueAtRisk: unit * edge, expectedShortfall: unit * sumOver(masses, (k) => k * weightOf(k)) };
    },
    contributions(level) {
      const { edge, weightOf } = tailOf(level);
      return moments.map((moment, group) => ({
        id: ids[group],
        expectedLoss: unit * sumOver(moment, () => 1),
        standardDeviation: (unit * sumOver(moment, (k) => k - mean)) / deviation,
        valueAtRisk: (unit * moment[edge]) / masses[edge],
        expectedShortfall: unit * sumOver(moment, weightOf),
      }));
    },
  };
}

function namesOf({ portfolio, model, contributions }, unit, mixing) {
  const labels = portfolio.map((row, index) => String(row[contributions?.by ?? "id"] ?? index + 1));
  const ids = contributions ? [...new Set(labels)] : [];
  const roots = model?.factors && choleskyRows(model.factors);
  const names = new Map();
  portfolio.forEach((row, index) => {
    const size = Math.round((row.ead * row.lgd) / unit);
    if (Math.abs(size - (row.ead * row.lgd) / unit) > 1e-9) throw new Error("A loss is off the lattice.");
    const name = names.get(row.obligor ?? index) ?? {
      count: row.count ?? 1,
      threshold: mixing.quantile(row.pd),
      ...loadingOf(row, model?.factors, roots),
      size: 0,
      sizes: ids.map(() => 0),
    };
    name.size += size;
    if (contributions) name.sizes[ids.indexOf(labels[index])] += size;
    names.set(row.obligor ?? index, name);
  });
  return { names: [...names.values()], ids };
}

function choleskyRows({ names, correlation }) {
  const rows = names.map(() => []);
  const rest = (i, j) => (i === j ? 1 : (correlation[i]?.[j] ?? correlation)) - dot(rows[i], rows[j]);
  names.forEach((_, pivot) => {
    if (rest(pivot, pivot) < 1e-9) return;
    const column = names.map((_, i) => rest(i, pivot) / Math.sqrt(rest(pivot, pivot)));
    rows.forEach((row, i) => row.push(column[i]));
  });
  if (rows[0].length > 2) throw new Error("The factors span more than two dimensions.");
  return rows;
}

function loadingOf(row, factors, roots) {
  const weights = factors?.names.map((name) => row[name] ?? Number(row.factor === name));
  const direction = factors ? roots[0].map((_, j) => sumOver(weights, (f) => roots[f][j])) : [1];
  const variance = dot(direction, direction);
  const rho = factors?.weights === "loadings" ? variance : row.rho;
  return { loading: direction.map((part) => part * Math.sqrt(rho / variance)), noise: Math.sqrt(1 - rho) };
}

function nodesFor(names, step) {
  const jumping = names.filter(({ noise, threshold }) => noise === 0 && Number.isFinite(threshold));
  const jumps = jumping.map(({ threshold, loading }) => threshold / loading[0]);
  if (names.every(({ noise }) => noise === 1)) return [{ state: [0], weight: 1 }];
  if (names[0].loading.length === 1) return lineNodes(step, jumps);
  if (jumps.length > 0) throw new Error("A rho of 1 needs a single factor.");
  return planeNodes(step);
}

function lossesInState(names, state, scale, size, groups) {
  const blank = () => Array.from({ length: groups + 1 }, () => new Float64Array(size));
  let [now, next] = [blank(), blank()];
  now[groups][0] = 1;
  let length = 1;
  for (const name of names) {
    const score = (name.threshold * scale - dot(name.loading, state)) / name.noise;
    const terms = binomialTerms(name.count, normalCdf(score), normalCdf(-score));
    for (const [defaults, mass] of terms) {
      const shift = defaults * name.size;
      for (let g = 0; g <= groups; g++) {
        addShifted(next[g], now[g], length, shift, mass);
        if (defaults && name.sizes[g])
          addShifted(next[g], now[groups], length, shift, mass * defaults * name.sizes[g]);
      }
    }
    for (const values of now) values.fill(0, 0, length);
    [now, next] = [next, now];
    length += terms.at(-1)[0] * name.size;
    while (now[groups][length - 1] < NEGLIGIBLE) length--;
  }
  return { masses: now[groups], moments: now };
}

function binomialTerms(count, pd, survival) {
  if (pd === 0 || survival === 0) return [[pd === 0 ? 0 : count, 1]];
  const terms = [];
  let logMass = count * Math.log(survival);
  for (let defaults = 0; defaults <= count; defaults++) {
    if (Math.exp(logMass) > NEGLIGIBLE) terms.push([defaults, Math.exp(logMass)]);
    else if (terms.length > 0) break;
    logMass += Math.log(((count - defaults) * pd) / ((defaults + 1) * survival));
  }
  return terms;
}

function addShifted(to, from, length, shift, factor) {
  for (let k = 0; k < length; k++) to[k + shift] += factor * from[k];
}
