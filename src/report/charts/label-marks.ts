import * as Plot from "@observablehq/plot";
import { COLORS } from "../style.js";
import { HALO } from "./draw.js";
import { placeLabels, type Box, type Disc } from "./place-labels.js";

/** Each disc's name, with a line to it if it stands away. They are placed in pixels, whatever the chart's scales. */
export function labelMarks(discs: Disc[], frame: Box, taken: Box[] = []): Plot.Markish[] {
  const at = (x: number, y: number) => ({ x: { value: [x], scale: null }, y: { value: [y], scale: null } });
  return placeLabels(discs, frame, taken).flatMap((place, i) => {
    if (!place) return [];
    const { x, y, radius, name } = discs[i];
    const text = Plot.text([name], { ...at(x, y), ...HALO, ...place.text, fill: COLORS.ink, fontSize: 11 });
    if (!place.leader) return [text];
    const [dx, dy] = [place.leader.x - x, place.leader.y - y];
    const rim = radius / Math.sqrt(dx * dx + dy * dy);
    const [from, to] = [at(x + rim * dx, y + rim * dy), at(x + dx, y + dy)];
    return [Plot.link([name], { x1: from.x, y1: from.y, x2: to.x, y2: to.y, strokeWidth: 0.7 }), text];
  });
}
