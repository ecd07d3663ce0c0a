// All in pixels.
import { textWidth } from "./draw.js";

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

interface Point {
  x: number;
  y: number;
}

export interface Disc extends Point {
  radius: number;
  name: string;
}

export interface Placement {
  /** From the disc's centre to the text's anchor. */
  text: { dx: number; dy: number; textAnchor: "start" | "middle" | "end" };
  /** Where a line from the centre ends, for a name that stands away from its disc. */
  leader?: Point;
}

const HALF_LINE = 6;
const GAPS = [3, 14, 26, 38, 50];
/** A name is farther than this from every other disc, so that it is not taken for that one's. */
const CLEARANCE = 5;

// prettier-ignore
const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1], [0.7, -0.7], [0.7, 0.7], [-0.7, -0.7], [-0.7, 0.7]];
const ANCHORS = ["end", "middle", "start"] as const;

/**
 * Puts each name where it covers no other name, no disc and nothing that is `taken`. Earlier discs choose first, and
 * a name with no free place is left out.
 */
export function placeLabels(discs: Disc[], frame: Box, taken: Box[]): (Placement | undefined)[] {
  const boxes = [...taken];
  return discs.map((disc) => {
    const width = textWidth(disc.name);
    for (const gap of GAPS) {
      for (const [across, down] of SIDES) {
        const [dx, reach] = [across * (disc.radius + gap), down * (disc.radius + gap)];
        const dy = reach + Math.sign(down) * HALF_LINE;
        const left = disc.x + dx + ((Math.sign(across) - 1) * width) / 2;
        const box = {
          left,
          right: left + width,
          top: disc.y + dy - HALF_LINE,
          bottom: disc.y + dy + HALF_LINE,
        };
        if (!isInside(box, frame) || boxes.some((other) => overlap(box, other))) continue;
        if (discs.some((other) => other !== disc && isNear(box, other))) continue;
        const leader = gap === GAPS[0] ? undefined : { x: disc.x + dx, y: disc.y + reach };
        const path = leader
          ? [between({ x: disc.x + across * disc.radius, y: disc.y + down * disc.radius }, leader)]
          : [];
        if (path.some((line) => boxes.some((other) => overlap(line, other)))) continue;
        boxes.push(box, ...path);
        const text = { dx, dy, textAnchor: ANCHORS[Math.sign(across) + 1] };
        return { text, leader };
      }
    }
    return undefined;
  });
}

const between = (a: Point, b: Point): Box => ({
  left: Math.min(a.x, b.x),
  right: Math.max(a.x, b.x),
  top: Math.min(a.y, b.y),
  bottom: Math.max(a.y, b.y),
});

const overlap = (a: Box, b: Box) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

const isInside = (box: Box, frame: Box) =>
  box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;

function isNear(box: Box, { x, y, radius }: Disc): boolean {
  const across = Math.max(box.left - x, 0, x - box.right);
  const down = Math.max(box.top - y, 0, y - box.bottom);
  return Math.sqrt(across * across + down * down) < radius + CLEARANCE;
}
