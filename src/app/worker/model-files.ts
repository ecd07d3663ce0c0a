// Model files, matrices and protection: what a dropped file holds, and what it adds to the job.
import { previewFile, readModelTable, type ModelTables, type ReadOptions } from "../../index.js";
import type { FromFiles, ModelFile, ModelFileKind } from "../protocol.js";
import { bytesOf, fileReference, isRecord, textOf, type Json } from "../state/files.js";
import { problemOf, Refusal } from "./problem.js";

/** Where in a model each table goes, and where a model file may give its path. */
const PLACES = {
  correlation: ["factors", "correlation"],
  transitions: ["migration", "matrix"],
  pdByRating: ["pdByRating"],
  exchangeRates: ["exposure", "exchangeRates"],
  aliases: ["assetClasses", "aliases"],
  protection: ["protection"],
} as const satisfies Record<keyof ModelTables, readonly string[]>;

/** Judged by the layout alone, so that a table with bad cells is still known. Nothing if it may be a book. */
export async function tableKindOf(file: Blob): Promise<ModelFileKind | undefined> {
  const { columns, lines, cells } = await previewFile(file, {}, "table");
  const headers = columns.map(({ header }) => header.toLowerCase());
  const rows = Array.from(lines.subarray(0, 30), (line) => cells(line)!);
  const mostLabels = (holds: (label: string) => boolean) =>
    rows.filter(([label]) => holds(label)).length > rows.length / 2;

  if (headers.includes("id") && headers.includes("on")) return "protection";
  if (mostLabels((label) => /\p{L}/u.test(label) && headers.includes(label.toLowerCase(), 1))) {
    const diagonal = rows.map((row) => row[headers.indexOf(row[0].toLowerCase(), 1)] ?? "");
    return diagonal.every((entry) => /^(1|100)([.,]0*)?\s*%?$/.test(entry)) ? "correlation" : "transitions";
  }
  if (headers.length !== 2) return undefined;
  if (/rating|grade/.test(headers[0])) return "pdByRating";
  return /currency|ccy/.test(headers[0]) ? "exchangeRates" : undefined;
}

/** A table takes the place of what the model file has there, as a flag does on the command line. */
export async function readModelFiles(files: ModelFile[]): Promise<FromFiles> {
  const base = files.find(({ kind }) => kind === "model");
  const { model = {}, ...run } = base ? jobIn(base) : {};
  const sources = Object.fromEntries(Object.keys({ ...model, ...run }).map((key) => [key, base!.name]));
  const warnings: string[] = [];
  for (const kind of Object.keys(PLACES) as (keyof ModelTables)[]) {
    const [key, part] = PLACES[kind];
    const around = isRecord(model[key]) ? model[key] : {};
    const named = fileReference(part ? around[part] : model[key]);
    const file = files.find((file) => file.kind === kind);
    if (!file && named) throw refusal(base!, `It names ${named.name}. Add that file under “Model files”.`);
    if (!file) continue;
    const { table, warnings: found } = await tableIn(
      file,
      kind,
      file.name === named?.name ? named.options : {},
    );
    const isMatrix = kind === "correlation" || kind === "transitions";
    model[key] = part ? { ...around, ...(isMatrix ? table : { [part]: table }) } : table;
    sources[key] = file.name;
    warnings.push(...found.map(({ message }) => `${file.name}: ${message}`));
  }
  // The job's own check judges the values.
  return { ...run, model, sources, warnings } as FromFiles;
}

function jobIn(file: ModelFile): Json & { model?: Json } {
  try {
    const value: unknown = JSON.parse(textOf(file));
    if (isRecord(value)) return isRecord(value.model) ? value : { model: value };
  } catch (error) {
    throw refusal(file, `It is not JSON: ${(error as Error).message}`);
  }
  throw refusal(file, "A model is one JSON object.");
}

async function tableIn(file: ModelFile, kind: keyof ModelTables, options: ReadOptions) {
  const bytes = bytesOf(file);
  try {
    return await readModelTable(kind, bytes, options);
  } catch (error) {
    const layout = kind === "correlation" || kind === "transitions" ? "matrix" : "table";
    const preview = await previewFile(bytes, options, layout).catch(() => undefined);
    throw new Refusal({ ...problemOf(error, preview), file: file.name });
  }
}

const refusal = ({ name }: ModelFile, message: string) => new Refusal({ message, places: [], file: name });
