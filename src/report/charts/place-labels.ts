import { textWidth } from "./draw.js";

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** In pixels. */
export interface Disc {
  x: number;
  y: number;
  radius: number;
  name: string;
}

const HALF_LINE = 7;
const GAP = 3;

// prettier-ignore
const SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1], [0.7, -0.7], [0.7, 0.7], [-0.7, -0.7], [-0.7, 0.7]];

/**
 * How far from its disc's centre to put each name, so that it covers no other name, no disc and nothing that is
 * `taken`. Earlier discs choose first, and a name with no free side is left out.
 */
export function placeLabels(discs: Disc[], frame: Box, taken: Box[]): ({ dx: number; dy: number } | undefined)[] {
  const boxes = [...taken];
  return discs.map((disc) => {
    const half = textWidth(disc.name) / 2;
    for (const [across, down] of SIDES) {
      const dx = across * (disc.radius + GAP) + Math.sign(across) * half;
      const dy = down * (disc.radius + GAP) + Math.sign(down) * HALF_LINE;
      const [x, y] = [disc.x + dx, disc.y + dy];
      const box = { left: x - half, right: x + half, top: y - HALF_LINE, bottom: y + HALF_LINE };
      const isBlocked = boxes.some((other) => overlap(box, other)) || discs.some((other) => touches(box, other));
      if (isBlocked || !isInside(box, frame)) continue;
      boxes.push(box);
      return { dx, dy };
    }
    return undefined;
  });
}

const overlap = (a: Box, b: Box) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

const isInside = (box: Box, frame: Box) =>
  box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;

function touches(box: Box, { x, y, radius }: Disc): boolean {
  const across = Math.max(box.left - x, 0, x - box.right);
  const down = Math.max(box.top - y, 0, y - box.bottom);
  return across * across + down * down < radius * radius;
}
