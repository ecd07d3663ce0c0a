// Input that is valid but has no effect. It is never refused, since the figures without it may be all that is wanted.
import type { CheckedJob } from "./check.js";
import { isSimulation } from "./method-names.js";
import { isRecord } from "./schema-parts.js";
import type { Warning } from "./warning.js";

export const ignored = (message: string): Warning => ({ code: "input-ignored", message });

/** These pass for objects with no keys, so every setting in them would take its default. */
const OPAQUE = new Map([
  ["Promise", "Await it."],
  ["Map", "Write a plain object, as Object.fromEntries gives."],
]);

/** Of a valid job. `model.contagion.countries`, the deepest object that may be empty, is three keys down. */
export function opaqueParts(part: unknown, path: string[] = []): Warning[] {
  if (!isRecord(part) || path.length > 3 || path[0] === "portfolio") return [];
  const kind = Object.prototype.toString.call(part).slice("[object ".length, -1);
  if (!OPAQUE.has(kind))
    return Object.entries(part).flatMap(([key, entry]) => opaqueParts(entry, [...path, key]));
  return [ignored(`The job's ${path.join(".")} is a ${kind}, so nothing in it is read. ${OPAQUE.get(kind)}`)];
}

/** The settings that the job's method has no use for. */
export function ignoredByMethod({ method, scenarios }: CheckedJob): Warning[] {
  if (scenarios === undefined || method.type === "auto") return [];
  if (!isSimulation(method.type))
    return [ignored(`The method ${method.type} draws no scenarios, so the number given has no effect.`)];
  const most = "maxScenarios" in method ? method.maxScenarios : undefined;
  if (most === undefined || most >= scenarios) return [];
  return [
    ignored(`maxScenarios is ${most}, but it bounds only a run to a tolerance: ${scenarios} are drawn.`),
  ];
}

export type Request = "thresholds" | "contributions" | "downturnLgd";

/** The job, with a warning if it makes any of these requests, which the caller's result has no place for. */
export function notAnswering(job: CheckedJob, requests: Request[]): CheckedJob {
  const made = requests.filter((key) => (key === "thresholds" ? job.thresholds.length > 0 : job[key]));
  if (made.length === 0) return job;
  const message = `The job asks for ${made.join(" and ")}, which this result does not hold. Use analyze for that.`;
  return { ...job, warnings: [...job.warnings, ignored(message)] };
}

/** The job, for a caller whose result has one grouping, with a warning if it lists more. */
export function byFirstGrouping(job: CheckedJob): CheckedJob {
  if (!job.contributions?.alsoBy?.length) return job;
  const { alsoBy, ...contributions } = job.contributions;
  const message = `This result has one grouping, by ${contributions.by}. For ${alsoBy.join(" and ")}, ask again.`;
  return { ...job, contributions, warnings: [...job.warnings, ignored(message)] };
}
