import { CreditTailError, type FilePreview } from "../../index.js";
import type { Problem } from "../protocol.js";

/** As many as an error's message lists. */
const MOST_PLACES = 10;

/** An error that is already put as the page wants it. */
export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** With the preview of the file at fault, it has the lines that the error points at. */
export function problemOf(error: unknown, preview?: FilePreview): Problem {
  if (error instanceof Refusal) return error.problem;
  const message = error instanceof Error ? error.message : String(error);
  const places = error instanceof CreditTailError ? error.places.slice(0, MOST_PLACES) : [];
  const lines = [...new Set(places.flatMap(({ line }) => line ?? []))]
    .sort((a, b) => a - b)
    .flatMap((line) => {
      const cells = preview?.cells(line);
      return cells ? [{ line, cells }] : [];
    });
  if (!preview || lines.length === 0) return { message, places };
  return { message, places, excerpt: { headers: preview.columns.map(({ header }) => header), lines } };
}
