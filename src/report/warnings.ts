import type { Warning } from "../job/warning.js";
import type { Findings } from "./findings.js";
import type { PageOptions } from "./options.js";

/** The run's own, and then those of each further result that the run did not give too. */
export function warningsOf(
  { warnings, analysis }: Findings,
  { frontier, capital, change, stresses }: PageOptions,
): string[] {
  const seen = new Set(warnings);
  const further = (subject: string, own?: Warning[], exposure = analysis.exposure) => {
    // What a further result leaves unanswered of the job, the rest of the report answers.
    const messages = (own ?? []).filter(({ code }) => code !== "input-ignored").map(({ message }) => message);
    const unseen = messages.filter((message) => !seen.has(message));
    for (const message of unseen) seen.add(message);
    if (Math.abs(exposure - analysis.exposure) > 1e-9 * analysis.exposure)
      unseen.unshift("It was worked out for a book with another exposure than this one's.");
    return unseen.map((message) => `For ${subject}: ${message}`);
  };
  return [
    ...warnings,
    ...further("the frontier", frontier?.warnings),
    ...further("the capital bridge", capital?.warnings, capital?.exposure),
    ...further("the change since the earlier date", change?.warnings, change?.after.exposure),
    ...further("the stress test", stresses?.base.warnings, stresses?.base.exposure),
    ...(stresses?.stressed ?? []).flatMap(({ id, warnings }) => further(`the stress ${id}`, warnings)),
  ];
}
