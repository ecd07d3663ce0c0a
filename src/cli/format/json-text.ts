import { printable } from "../../format/printable.js";

/** A result as JSON, in pieces: a line for each key, and a line for each record of a list. */
export function* jsonText(result: object): Generator<string> {
  yield* pieces(result, "");
  yield "\n";
}

function* pieces(value: unknown, indent: string): Generator<string> {
  const inner = `${indent}  `;
  if (Array.isArray(value) && typeof value[0] === "object") {
    for (let i = 0; i < value.length; i++) yield `${i ? "," : "["}\n${inner}${oneLine(value[i])}`;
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

const oneLine = (value: unknown) => printable(JSON.stringify(value));
