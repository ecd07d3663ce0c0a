import type { Warning } from "../job/warning.js";
import type { Findings } from "./findings.js";
import type { PageOptions } from "./options.js";

/** The run's own, and then those of each further result that the run did not give too. */
export function warningsOf(
  { warnings }: Findings,
  { frontier, capital, change, stresses }: PageOptions,
): string[] {
  const seen = new Set(warnings);
  const further = (subject: string, own: Warning[] = []) =>
    // What a further result leaves unanswered of the job, the rest of the report answers.
    own.flatMap(({ code, message }) => {
      if (code === "input-ignored" || seen.has(message)) return [];
      seen.add(message);
      return `For ${subject}: ${message}`;
    });
  return [
    ...warnings,
    ...further("the frontier", frontier?.warnings),
    ...further("the capital bridge", capital?.warnings),
    ...further("the change since the earlier date", change?.warnings),
    ...(stresses?.stressed ?? []).flatMap(({ id, warnings }) => further(`the stress ${id}`, warnings)),
  ];
}
