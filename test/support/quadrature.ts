import { normalDensity } from "./normal.js";

export interface Node {
  state: number[];
  weight: number;
}

/** Gauss-Legendre's four points and weights on [-1, 1]. */
const LEGENDRE = [
  [-0.8611363115940526, 0.3478548451374538],
  [-0.3399810435848563, 0.6521451548625461],
  [0.3399810435848563, 0.6521451548625461],
  [0.8611363115940526, 0.3478548451374538],
];

function steps(reach: number, step: number) {
  const count = Math.ceil(reach / step);
  return Array.from({ length: 2 * count + 1 }, (_, i) => (i - count) * step);
}

/** Nodes for one standard normal, in panels that end wherever the integrand jumps. */
export function lineNodes(step: number, jumps: number[]): Node[] {
  const edges = [...new Set([...steps(9, step), ...jumps])].sort((a, b) => a - b);
  return edges.slice(1).flatMap((high, i) => {
    const half = (high - edges[i]) / 2;
    return LEGENDRE.map(([point, weight]) => {
      const x = high - half + half * point;
      return { state: [x], weight: half * weight * normalDensity(x) };
    });
  });
}

/** The trapezoid rule for two standard normals, on a disc that leaves out a mass of 7e-10. */
export function planeNodes(step: number): Node[] {
  const reach = 6.5;
  return steps(reach, step)
    .flatMap((x, _, all) => all.map((y) => [x, y]))
    .filter(([x, y]) => Math.hypot(x, y) <= reach)
    .map(([x, y]) => ({ state: [x, y], weight: step * step * normalDensity(x) * normalDensity(y) }));
}
