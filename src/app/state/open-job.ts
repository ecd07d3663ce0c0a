// A dropped job or model. What a control can show goes to that control, and the rest stays a model file.
import { formatLevel } from "../../format/numbers.js";
import { ratingKey } from "../words/meanings.js";
import { base64Of, fileReference, isRecord, type BookFile, type Json } from "./files.js";
import { withMapping, withModelFile, type Memory } from "./memory.js";
import { COPULAS, LGD_MODELS, parameterFor, USUAL_SETTINGS, type Settings } from "./settings.js";

const JOB_KEYS = ["portfolio", "model", "levels", "contributions", "tolerance", "method", "seed"];

export interface OpenedJob {
  /** Puts it into what the page remembers. */
  apply(memory: Memory): Memory;
  /** The book that stands in it, or the name of the one that it names. */
  book?: BookFile | string;
  notice: string;
}

export function openJob(name: string, json: Json): OpenedJob {
  const isJob = JOB_KEYS.some((key) => key in json);
  const job = isJob ? json : { model: json };
  const { portfolio, model, levels, contributions, tolerance, method, seed, $schema, ...others } = job;
  const leftOut = Object.keys(others);
  const { settings, rest } = absorbed(isRecord(model) ? model : {}, isJob);

  if (isJob) {
    const asked = [levels ?? USUAL_SETTINGS.level].flat();
    const { by, level } = isRecord(contributions) ? contributions : ({} as Json);
    const shown = level ?? Math.max(...(asked as number[]));
    if (isFraction(shown)) settings.level = shown;
    const unshown = asked.filter((one) => one !== settings.level);
    leftOut.push(...unshown.map((one) => `the level ${isFraction(one) ? formatLevel(one) : String(one)}`));
    if (isFraction(tolerance) || tolerance === undefined)
      settings.tolerance = tolerance ?? USUAL_SETTINGS.tolerance;
    else leftOut.push("tolerance");
    if (by !== undefined) settings.segments = String([by].flat()[0]);
    if (model !== undefined && !isRecord(model)) leftOut.push("model");
  }
  const reference = fileReference(portfolio);
  const kept = JSON.stringify({ model: rest, method, seed });
  const file = { name, kind: "model" as const, base64: base64Of(new TextEncoder().encode(kept)) };
  return {
    apply(before) {
      // A job says all, so no earlier file may add to it.
      const modelFiles = before.modelFiles.flatMap((other) => {
        if (other.name === name) return [];
        return [isJob ? { ...other, kind: "unused" as const } : other];
      });
      const pds = { ...before.settings.pds, ...settings.pds };
      const inventedPds = before.settings.inventedPds.filter((key) => pds[key] === before.settings.pds[key]);
      let memory = { ...before, modelFiles, settings: { ...before.settings, ...settings, pds, inventedPds } };
      if (reference)
        memory = withMapping(memory, reference.name, { choices: [], options: reference.options });
      return kept === '{"model":{}}' ? memory : withModelFile(memory, file);
    },
    book: Array.isArray(portfolio)
      ? { name, contents: new Blob([JSON.stringify(portfolio)]) }
      : reference?.name,
    notice:
      `Took the settings of ${name}.` +
      (leftOut.length > 0 ? ` The page has no place for ${leftOut.join(", ")}, so they are left out.` : ""),
  };
}

const isFraction = (value: unknown): value is number => typeof value === "number" && value > 0 && value < 1;

/** What a job leaves unsaid is the library's default. What a model file leaves unsaid stays as it is. */
function absorbed(model: Json, isJob: boolean): { settings: Partial<Settings>; rest: Json } {
  const rest = { ...model };
  const settings: Partial<Settings> = isJob ? { copula: "gaussian", lgd: "book" } : {};
  for (const [key, control, variants] of [
    ["dependence", "copula", COPULAS],
    ["lgd", "lgd", LGD_MODELS],
  ] as const) {
    const parameter = parameterFor(variants, model[key]);
    if (!parameter) continue;
    Object.assign(settings, parameter, { [control]: (model[key] as Json).type });
    delete rest[key];
  }

  const { factors, pdByRating, ratingAliases } = model;
  // Factors that move as one are the one common factor of a job that names none.
  if (isJob && factors === undefined) settings.correlation = 1;
  if (isRecord(factors) && typeof factors.correlation === "number") {
    const { correlation, ...others } = factors;
    [settings.correlation, rest.factors] = [correlation, others];
  }
  const pds = isRecord(pdByRating) && !ratingAliases ? Object.entries(pdByRating) : [];
  if (pds.length > 0 && pds.every(([, pd]) => typeof pd === "number")) {
    settings.pds = Object.fromEntries(pds.map(([rating, pd]) => [ratingKey(rating), pd as number]));
    delete rest.pdByRating;
  }
  return { settings, rest };
}
