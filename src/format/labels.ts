/** Cuts from the middle, since long identifiers tend to differ at their ends. */
export function shorten(label: string, most: number): string {
  const characters = [...label];
  if (characters.length <= most) return label;
  const end = Math.floor(most / 4);
  return `${characters.slice(0, most - end - 3).join("")}...${characters.slice(-end).join("")}`;
}

const ZERO_WIDTH = /[\p{Mn}\p{Cf}]/u;
const DOUBLE_WIDTH = /[\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{1f300}-\u{3ffff}]/u;

/** Columns on a terminal: none for an accent, and two for East Asian characters and emoji. */
export function widthOf(text: string): number {
  let width = 0;
  for (const character of text)
    width += ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
  return width;
}
