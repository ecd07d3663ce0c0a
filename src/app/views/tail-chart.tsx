// `P(L > loss)` on a log scale. It is drawn here, since Observable Plot is in the worker, for the report.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { formatLevel, formatTick, inUnit, type MoneyFormat } from "../../format/numbers.js";
import type { TailPoint } from "../../index.js";
import type { Figures } from "../protocol.js";
import { exactPercent } from "../words/figures.js";

const HEIGHT = 320;
const [TOP, RIGHT, BOTTOM] = [30, 8, 44];
/** A little above the width of a digit at 12 pixels. */
const LETTER = 7;
/** A curve with fewer points is that of a book with few outcomes, and is flat between them. */
const FEW_POINTS = 40;
const MOST_POINTS = 600;

/** With `stressed`, both curves are drawn, and the marks are on the stressed one. */
export function TailChart({
  base,
  stressed,
  money,
}: {
  base: Figures;
  stressed?: Figures;
  money: MoneyFormat;
}) {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(400);
  useLayoutEffect(() => {
    const measure = () => setWidth(Math.max(frame.current?.clientWidth ?? 0, 240));
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(frame.current!);
    measure();
    return () => observer.disconnect();
  }, []);

  const [{ level, valueAtRisk, expectedShortfall }] = (stressed ?? base).risk;
  const decades = Math.floor(1.001 - Math.log10(1 - level));
  const stride = Math.ceil(decades / 8);
  const chances = Array.from({ length: Math.floor(decades / stride) + 1 }, (_, place) =>
    Number(`1e-${place * stride}`),
  );
  const floor = Number(`1e-${decades}`);
  const curves = [base, stressed].flatMap((figures) =>
    figures ? [pointsOf(figures.distribution, floor)] : [],
  );
  const losses = [0, expectedShortfall, ...curves.flatMap((points) => points.map(({ loss }) => loss))];
  const left = 12 + LETTER * Math.max(...chances.map((chance) => exactPercent(chance).length));
  const tick = (loss: number) => formatTick(loss, money.power);
  const ticks = ticksOver(Math.min(...losses), Math.max(...losses), width - left - RIGHT, tick);
  const [least, most] = [ticks[0], ticks.at(-1)!];
  const right = width - RIGHT - (LETTER * tick(most).length) / 2;
  const x = (loss: number) => left + ((right - left) * (loss - least)) / (most - least);
  const y = (chance: number) =>
    TOP + ((HEIGHT - TOP - BOTTOM) * -Math.log10(Math.max(chance, floor))) / decades;
  const path = (
    points: TailPoint[],
    chance: (point: TailPoint) => number = ({ probability }) => probability,
  ) => points.map((point) => `${x(point.loss).toFixed(1)},${y(chance(point)).toFixed(1)}`).join(" ");
  const edge = (side: 0 | 1) => (point: TailPoint) => point.probabilityInterval?.[side] ?? point.probability;

  const atRisk = { x: x(valueAtRisk), y: y(1 - level), text: `VaR ${formatLevel(level)}` };
  const isLate = atRisk.x + 10 + LETTER * atRisk.text.length > width;
  return (
    <div ref={frame} class="chart">
      <svg
        width={width}
        height={HEIGHT}
        role="img"
        aria-label="The chance that the loss exceeds each amount, on a logarithmic scale"
      >
        <text y={12}>Chance of a larger loss</text>
        {chances.map((chance) => (
          <g transform={`translate(0 ${y(chance)})`}>
            <line class="grid" x1={left} x2={right} />
            <text x={left - 8} dy="0.32em" text-anchor="end">
              {exactPercent(chance)}
            </text>
          </g>
        ))}
        {ticks.map((loss) => (
          <g transform={`translate(${x(loss)} 0)`}>
            <line class="grid" y1={TOP} y2={y(floor)} />
            <text y={y(floor) + 21} text-anchor="middle">
              {tick(loss)}
            </text>
          </g>
        ))}
        <text x={(left + right) / 2} y={HEIGHT - 4} text-anchor="middle">
          {inUnit("Loss", money)}
        </text>
        {curves.map(
          (points, place) =>
            points.length > 0 && (
              <g class={place > 0 ? "curve stressed" : "curve"}>
                <polygon
                  class="under"
                  points={`${x(points[0].loss)},${y(floor)} ${path(points)} ${x(points.at(-1)!.loss)},${y(floor)}`}
                />
                <polygon
                  class="band"
                  points={`${path(points, edge(0))} ${path(points.toReversed(), edge(1))}`}
                />
                <polyline points={path(points)} />
              </g>
            ),
        )}
        <line class="marker" x1={atRisk.x} x2={atRisk.x} y1={atRisk.y} y2={y(floor)} />
        <circle cx={atRisk.x} cy={atRisk.y} r={4.5} />
        <text
          class="marked"
          x={atRisk.x + (isLate ? -9 : 9)}
          y={Math.min(atRisk.y, y(floor) - 20) - 9}
          text-anchor={isLate ? "end" : "start"}
        >
          {atRisk.text}
        </text>
        <path class="shortfall" d={`M${x(expectedShortfall)} ${y(floor) - 6}l4.5 6-4.5 6-4.5-6z`} />
        <text class="marked" x={x(expectedShortfall)} y={y(floor) - 11} text-anchor="middle">
          ES
        </text>
      </svg>
    </div>
  );
}

/** The points down to the first at the floor; with corners if the curve is stepped, and thinned if they are many. */
function pointsOf(distribution: TailPoint[], floor: number): TailPoint[] {
  const end = distribution.findIndex(({ probability }) => probability <= floor);
  const points = end < 0 ? distribution : distribution.slice(0, end + 1);
  if (distribution.length < FEW_POINTS)
    return points.flatMap((point, place) =>
      place > 0 ? [{ ...points[place - 1], loss: point.loss }, point] : [point],
    );
  const stride = Math.ceil(points.length / MOST_POINTS);
  const kept = points.filter((_, place) => place % stride === 0 && place < points.length - 1);
  // The last point is where the curve meets the floor.
  const [above, below] = points.slice(-2);
  if (end < 1 || below.probability === 0) return [...kept, points.at(-1)!];
  const share = Math.log(above.probability / floor) / Math.log(above.probability / below.probability);
  return [...kept, { loss: above.loss + share * (below.loss - above.loss), probability: floor }];
}

/** Round numbers that enclose a range, as closely spaced as their labels allow in `room` pixels. */
function ticksOver(least: number, most: number, room: number, label: (tick: number) => string): number[] {
  const span = most - least || 1;
  const power = Math.floor(Math.log10(span)) - 1;
  const candidates = [1, 2, 5, 10, 20, 50, 100].map((multiple) => {
    const step = Number(`${multiple}e${power}`);
    const first = Math.floor(least / step);
    const count = Math.max(1, Math.ceil((least + span) / step) - first);
    return Array.from({ length: count + 1 }, (_, place) => (first + place) * step);
  });
  const widthOf = (ticks: number[]) =>
    Math.max(52, 14 + LETTER * Math.max(...ticks.map((tick) => label(tick).length)));
  return candidates.find((ticks) => (ticks.length - 0.5) * widthOf(ticks) <= room) ?? candidates.at(-1)!;
}
