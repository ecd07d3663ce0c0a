/** Whether two pieces of plain data, typed arrays included, have the same contents. */
export function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  const [one, other] = [a, b] as Record<string, unknown>[];
  if (ArrayBuffer.isView(a))
    return (
      one.length === other.length && (a as Float64Array).every((value, at) => Object.is(value, other[at]))
    );
  return Object.keys({ ...a, ...b }).every((key) => isSame(one[key], other[key]));
}
