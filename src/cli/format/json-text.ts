import { printable } from "../../format/printable.js";

/** A result as JSON, in pieces: a line for each key, and a line for each record of a list. */
export function* jsonText(result: object): Generator<string> {
  yield* pieces(result, "");
  yield "\n";
}

function* pieces(value: unknown, indent: string): Generator<string> {
  const inner = `${indent}  `;
  if (isList(value)) {
    let opening = "[";
    for (const record of value) {
      if (hasRows(record)) {
        yield `${opening}\n${inner}`;
        yield* pieces(record, inner);
      } else {
        yield `${opening}\n${inner}${oneLine(record)}`;
      }
      opening = ",";
    }
    yield `\n${indent}]`;
  } else if (typeof value === "object" && value !== null && !Array.isArray(value)) {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    yield "{";
    for (const [i, [key, item]] of entries.entries()) {
      yield `${i ? "," : ""}\n${inner}${oneLine(key)}: `;
      yield* pieces(item, inner);
    }
    yield `\n${indent}}`;
  } else {
    yield oneLine(value);
  }
}

/** Of records, and not empty. */
function isList(value: unknown): value is Iterable<unknown> {
  if (typeof value !== "object" || value === null || !(Symbol.iterator in value)) return false;
  const [first] = value as Iterable<unknown>;
  return typeof first === "object";
}

/** A table within a list, such as a breakdown, is too long for one line. */
const hasRows = (record: unknown) => isList((record as { rows?: unknown } | null)?.rows);

const oneLine = (value: unknown) => printable(JSON.stringify(value));
