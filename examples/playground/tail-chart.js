import * as Plot from "@observablehq/plot";
import { exactPercent } from "./format.js";

const HEIGHT = 330;

/** `P(L > loss)` on a log scale, with its band, the VaR and the expected shortfall. */
export function tailChart({ distribution, risk: [risk] }, money, width) {
  const decades = Math.floor(1.001 - Math.log10(1 - risk.level));
  const ticks = Array.from({ length: decades + 1 }, (_, decade) => Number(`1e-${decade}`));
  const floor = ticks.at(-1);
  const end = distribution.findIndex(({ probability }) => probability <= floor);
  const points = end < 0 ? distribution : distribution.slice(0, end + 1);
  const most = Math.max(points.at(-1)?.loss ?? 0, risk.expectedShortfall) || 1;

  // A book with few outcomes has a curve that is flat between them.
  const shape = { x: "loss", curve: distribution.length < 40 ? "step-after" : "linear", clip: true };
  const edge = (side) => (point) =>
    Math.max(floor / 10, point.probabilityInterval?.[side] ?? point.probability);
  const atLevel = { x: "valueAtRisk", y: ({ level }) => 1 - level };
  const atShortfall = { x: "expectedShortfall", y: () => floor };
  const halo = { fill: "var(--ink)", stroke: "white", strokeWidth: 4 };
  const side =
    risk.valueAtRisk > 0.7 * most
      ? { textAnchor: "end", dx: -9, dy: 9 }
      : { textAnchor: "start", dx: 9, dy: -9 };
  const height = ({ probability }) => Math.max(floor / 10, probability);

  const chart = Plot.plot({
    width,
    height: HEIGHT,
    marginLeft: 24 + 7 * Math.max(decades, 3),
    marginTop: 28,
    marginBottom: 42,
    style: { font: "inherit", fontSize: "12px", color: "var(--muted)" },
    x: {
      domain: [0, most],
      nice: true,
      ticks: width / 90,
      tickFormat: money.tick,
      tickSize: 0,
      grid: true,
      label: money.label("Loss"),
      labelAnchor: "center",
      labelArrow: false,
    },
    y: {
      type: "log",
      domain: [floor, 1],
      ticks,
      tickFormat: exactPercent,
      tickSize: 0,
      grid: true,
      label: "Chance of a larger loss",
      labelArrow: false,
    },
    marks: [
      Plot.areaY(points, { ...shape, y1: floor, y2: height, fill: "var(--risk)", fillOpacity: 0.05 }),
      Plot.areaY(points, { ...shape, y1: edge(0), y2: edge(1), fill: "var(--risk)", fillOpacity: 0.25 }),
      Plot.line(points, { ...shape, y: height, stroke: "var(--risk)", strokeWidth: 2 }),
      Plot.ruleX([risk], {
        x: atLevel.x,
        y1: floor,
        y2: atLevel.y,
        stroke: "var(--ink)",
        strokeDasharray: "2 3",
      }),
      Plot.dot([risk], { ...atLevel, r: 4.5, fill: "var(--ink)", stroke: "white" }),
      Plot.text([risk], { ...atLevel, ...halo, ...side, text: () => `VaR ${exactPercent(risk.level)}` }),
      Plot.dot([risk], { ...atShortfall, symbol: "diamond", r: 4, fill: "var(--poor)" }),
      Plot.text([risk], { ...atShortfall, ...halo, dy: -15, text: () => "ES" }),
    ],
  });
  chart.setAttribute("role", "img");
  chart.setAttribute("aria-label", "The chance that the loss exceeds each amount, on a logarithmic scale");
  return chart;
}
