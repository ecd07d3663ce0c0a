export function concatenated<Part extends Int32Array | Float64Array>(
  Kind: new (length: number) => Part,
  parts: Part[],
): Part {
  const whole = new Kind(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  return whole;
}
