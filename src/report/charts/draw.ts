import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom/worker";
import { shorten, widthOf } from "../../format/labels.js";
import { formatTick, type MoneyFormat } from "../../format/numbers.js";
import { printable } from "../../format/printable.js";
import { Markup } from "../html.js";
import { COLORS } from "../style.js";

/** About a phone's width and a printed column's, so that one drawing keeps its text legible everywhere. */
export const WIDTH = 420;
const FONT_SIZE = 12;

/** There is no layout engine to ask, so this is a little above Arial's mean, and more for capitals. */
export const textWidth = (text: string) =>
  FONT_SIZE * (0.54 * widthOf(text) + 0.16 * (text.match(/\p{Lu}/gu)?.length ?? 0));

/** Keeps a label legible where it crosses a line. */
export const HALO = { stroke: "white", strokeWidth: 3 };

export const percentTick = (share: number) => `${formatTick(share, -2)}%`;
export const moneyTick = (money: MoneyFormat) => (amount: number) => formatTick(amount, money.power);

const WIDEST_NAME = 20;

export function chartName(id: string): string {
  const name = printable(id);
  const isWide = widthOf(name) > [...name].length;
  return shorten(name, isWide ? WIDEST_NAME / 2 : WIDEST_NAME);
}

/** The range of some values with room at both ends, as a share of it. An end at zero stays there. */
export function span(values: number[], room = 0.06): [number, number] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = room * (high - low || Math.abs(high));
  if (margin === 0) return [0, 1];
  return [low === 0 ? 0 : low - margin, high + margin];
}

export const AXIS = { tickSize: 0, tickPadding: 6, labelArrow: "none", grid: true } as const;
export const FRAME = { height: 300, marginTop: 28, marginRight: 18, marginBottom: 40, marginLeft: 48 };

/** The edges of what lies within the axes. */
export const areaOf = ({ height, marginLeft, marginRight, marginTop, marginBottom }: typeof FRAME) => ({
  left: marginLeft,
  right: WIDTH - marginRight,
  top: marginTop,
  bottom: height - marginBottom,
});

const GEOMETRY = ["d", "transform", "x", "y", "x1", "x2", "y1", "y2", "cx", "cy", "r", "width", "height"];

/** A chart as inline SVG. It is drawn in a document of its own, since a Web Worker has none and a page's is not ours. */
export function draw(description: string, options: Plot.PlotOptions): Markup {
  const { document } = parseHTML("<html></html>") as unknown as { document: Document };
  const svg = Plot.plot({ document, width: WIDTH, ariaLabel: description, ...options });
  svg.querySelector("style")?.remove();
  for (const name of ["class", "font-family"]) svg.removeAttribute(name);
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.setAttribute("role", "img");
  svg.setAttribute("font-size", String(FONT_SIZE));
  svg.setAttribute("color", COLORS.muted);
  // Digits beyond a tenth of a pixel only add bytes, and differ among JavaScript engines.
  for (const element of svg.querySelectorAll("*")) {
    for (const name of GEOMETRY) {
      const value = element.getAttribute(name);
      if (!value || value.endsWith("em")) continue;
      element.setAttribute(
        name,
        value.replace(/\d+\.\d+(e-\d+)?/g, (digits) => String(+Number(digits).toFixed(1))),
      );
    }
  }
  return new Markup(svg.outerHTML);
}
