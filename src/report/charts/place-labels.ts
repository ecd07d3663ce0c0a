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

const HALF_LINE = 7;
const GAPS = Array.from({ length: 24 }, (_, step) => 3 + 11 * step);
/** A name is farther than this from every other disc, so that it is not taken for that one's. */
const CLEARANCE = 5;
/** A leader that crosses a name counts as this much longer. */
const CROSSING = 60;

// prettier-ignore
const SIDES = [
  [1, 0], [-1, 0], [0, -1], [0, 1], [0.7, -0.7], [0.7, 0.7], [-0.7, -0.7], [-0.7, 0.7],
  [0.92, -0.38], [0.92, 0.38], [-0.92, -0.38], [-0.92, 0.38], [0.38, -0.92], [0.38, 0.92], [-0.38, -0.92], [-0.38, 0.92],
];
const ANCHORS = ["end", "middle", "start"] as const;

/**
 * Puts each name as near its disc as it can, where it covers no other name, no disc and nothing that is `taken`. Earlier
 * discs choose first. A name is left out only if the frame is full.
 */
export function placeLabels(discs: Disc[], frame: Box, taken: Box[]): (Placement | undefined)[] {
  const boxes = [...taken];
  const leaders: [Point, Point][] = [];
  return discs.map((disc) => {
    const free = candidates(disc).filter(
      ({ box }) =>
        isInside(box, frame) &&
        !boxes.some((other) => overlap(box, other)) &&
        !discs.some((other) => other !== disc && isNear(box, other)),
    );
    const costs = free.map(({ box, gap, leader }) => {
      const crossed = boxes.filter((other) => leader && crosses(disc, leader, other)).length;
      return gap + CROSSING * (crossed + leaders.filter(([from, to]) => crosses(from, to, box)).length);
    });
    const best = free[costs.indexOf(Math.min(...costs))];
    if (!best) return undefined;
    boxes.push(best.box);
    if (best.leader) leaders.push([disc, best.leader]);
    return { text: best.text, leader: best.leader };
  });
}

function candidates({ x, y, radius, name }: Disc): (Placement & { box: Box; gap: number })[] {
  const width = textWidth(name);
  return GAPS.flatMap((gap) =>
    SIDES.map(([across, down]) => {
      const [dx, drop] = [across * (radius + gap), down * (radius + gap)];
      const dy = drop + Math.round(down) * HALF_LINE;
      const left = x + dx + ((Math.sign(across) - 1) * width) / 2;
      return {
        gap,
        box: { left, right: left + width, top: y + dy - HALF_LINE, bottom: y + dy + HALF_LINE },
        text: { dx, dy, textAnchor: ANCHORS[Math.sign(across) + 1] },
        leader: gap === GAPS[0] ? undefined : { x: x + dx, y: y + drop },
      };
    }),
  );
}

/** Liang and Barsky's clipping: the part of the line within both of the box's ranges. */
function crosses(from: Point, to: Point, { left, right, top, bottom }: Box): boolean {
  const across = [left, right].map((x) => (x - from.x) / (to.x - from.x));
  const down = [top, bottom].map((y) => (y - from.y) / (to.y - from.y));
  return (
    Math.max(0, Math.min(...across), Math.min(...down)) < Math.min(1, Math.max(...across), Math.max(...down))
  );
}

const overlap = (a: Box, b: Box) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

const isInside = (box: Box, frame: Box) =>
  box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;

function isNear(box: Box, { x, y, radius }: Disc): boolean {
  const across = Math.max(box.left - x, 0, x - box.right);
  const down = Math.max(box.top - y, 0, y - box.bottom);
  return Math.sqrt(across * across + down * down) < radius + CLEARANCE;
}
