const LONGEST_VALUE = 60;
const LONGEST_LIST = 12;

/** A user's value as a message shows it: text in quotes, cut short, with control characters escaped. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    const short = value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}...` : value;
    return JSON.stringify(short).replace(/\p{Cc}/gu, "?");
  }
  if (Array.isArray(value)) return "a list";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** Rounds to this many significant digits, as a message shows a figure that was worked out. */
export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

export function showAll(names: readonly string[]): string {
  const more = names.length - LONGEST_LIST;
  return names.slice(0, LONGEST_LIST).map(show).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

/** What is left of a name without case, spaces and joining marks. */
export function fold(name: string): string {
  return name.toLowerCase().replace(/[\s_.-]/g, "");
}

/** What is left of a rating or a factor's name without case and spaces. It keeps its signs: "BB-" is not "BB". */
export function spelling(name: string): string {
  return name.normalize("NFKC").toUpperCase().replace(/\s/g, "").replace(/[−–]/g, "-");
}

/** Finds a name's place as it is spelt or, if only one fits, whatever its case and spaces. */
export function finder(names: readonly string[]): (name: string) => number | undefined {
  const found = new Map<string, number | undefined>(names.map((name, place) => [name, place]));
  const loose = new Map<string, number | undefined>();
  names.map(spelling).forEach((key, place) => loose.set(key, loose.has(key) ? undefined : place));
  return (name) => {
    if (!found.has(name)) found.set(name, loose.get(spelling(name)));
    return found.get(name);
  };
}

/** A sentence that offers the known name nearest to a wrong one, or all of them if none is near. */
export function suggest(wrong: string, known: readonly string[]): string {
  const typed = fold(wrong.slice(0, LONGEST_VALUE));
  const distances = known.map((name) => editDistance(typed, fold(name)));
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  const near = least <= typed.length / 2 && distances.indexOf(least) === distances.lastIndexOf(least);
  return near ? `Did you mean ${show(known[distances.indexOf(least)])}?` : `Choose from ${showAll(known)}.`;
}

/** Levenshtein's distance. */
function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, j) => j);
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (from[i] === to[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[to.length];
}
