import type { CheckedModel } from "../../job/check.js";
import { Faults, jobError } from "../../job/faults.js";
import type { Contents } from "../../job/portfolio.js";
import { NearestRatings } from "../../job/rating-names.js";
import { locate } from "../../job/table.js";
import type { Warning } from "../../job/warning.js";
import { show, showAll, spelling } from "../../job/wording.js";
import { repairedMatrix, type Matrix } from "./matrix.js";

/** The model's ratings, and each row's place among them: -1 if it has a `pd` and needs no rating. */
export interface Ratings {
  names: readonly string[];
  pds: number[];
  matrix?: Matrix;
  ofRow: Int32Array;
}

/** A row's own `pd` is its rating's if it is this near. */
export const SAME_PD = 1e-12;

/** A column that a shock to a segment adds. It gives ratings to the model, while `rating` keeps the book's labels. */
export const SHOCKED_RATING = "rating under the shock";

/** `problem` begins with the keys that it is about. */
const invalid = (problem: string) =>
  jobError("invalid-job", `model.${problem.split(/[^\w.]/, 1)[0]}`, `The job's model.${problem}`);

export function readRatings(
  contents: Contents,
  model: CheckedModel,
  warnings: Warning[],
): Ratings | undefined {
  const scale = scaleOf(model, warnings);
  if (!scale) return undefined;
  const { names, pds } = scale;
  const cells = contents.columns.get(SHOCKED_RATING) ?? contents.columns.get("rating");
  if (!cells) {
    const message = `The job has model.${model.migration ? "migration" : "pdByRating"}, but the portfolio has no column rating. Add or rename a column.`;
    throw jobError("missing-column", "portfolio", message);
  }
  const places = placesOf(
    names,
    model.migration ? "model.migration.ratings" : "model.pdByRating",
    model.ratingAliases,
  );
  const { values, forwardCurves, hazardVolatility } = model.migration ?? {};
  const isNeeded = Boolean(values ?? forwardCurves ?? hazardVolatility);
  const nearest = new NearestRatings(places, names);
  const faults = new Faults(contents);
  const ofRow = new Int32Array(contents.size);
  const overridden: number[] = [];
  for (let row = 0; row < contents.size; row++) {
    const text = cells.text(row);
    const own = contents.numbers.pd?.[row] ?? NaN;
    const needsRating = isNeeded || !(own >= 0);
    const listed = places.get(text) ?? places.get(spelling(text));
    const place = (ofRow[row] = listed ?? (needsRating ? nearest.find(text) : undefined) ?? -1);
    if (place < 0) {
      if (!needsRating) continue;
      const other = text !== "" ? ", or map it onto one in model.ratingAliases" : isNeeded ? "" : ", or a pd";
      faults.add(
        row,
        () => `rating is ${text ? show(text) : "empty"}. Write one of ${showAll(names)}${other}.`,
        "rating",
      );
    } else if (pds[place] === 1 && own < 1) {
      faults.add(
        row,
        () => `rating is ${show(text)}, which is default, but pd is ${own}. Correct one of them.`,
        "pd",
      );
    } else if (Math.abs(own - pds[place]) > SAME_PD) {
      overridden.push(row);
    }
  }
  faults.throwIfAny();
  warnings.push(...nearest.warnings());
  const isDefaultAdded = model.pdByRating && names.length > Object.keys(model.pdByRating).length;
  const defaulted = isDefaultAdded ? ofRow.indexOf(names.length - 1) : -1;
  if (defaulted >= 0) {
    const message = `model.pdByRating has no rating D, so D is taken as default, with a PD of 1, first in ${locate(contents, defaulted)}. Give D its PD there, even if that is 1.`;
    warnings.push({ code: "default-assumed", message });
  }
  if (overridden.length > 0) {
    const message = `In ${overridden.length} of ${contents.size} rows, first in ${locate(contents, overridden[0])}, pd differs from that of the rating, and is used in its place.`;
    warnings.push({ code: "pd-overrides-rating", message });
  }
  return { ...scale, ofRow };
}

function scaleOf(model: CheckedModel, warnings: Warning[]): Omit<Ratings, "ofRow"> | undefined {
  const { migration, pdByRating, ratingAliases } = model;
  if (migration && pdByRating) throw invalid("migration and model.pdByRating both give PDs. Remove one.");
  if (migration) {
    const matrix = repairedMatrix(migration, warnings);
    return { names: migration.ratings, pds: matrix.map((row) => row[row.length - 1]), matrix };
  }
  if (pdByRating) {
    const hasDefault = Object.keys(pdByRating).some((name) => spelling(name) === "D");
    const table = hasDefault ? pdByRating : { ...pdByRating, D: 1 };
    return { names: Object.keys(table), pds: Object.values(table) };
  }
  if (ratingAliases)
    throw invalid("ratingAliases has no ratings to map onto. Add model.pdByRating or model.migration.");
  return undefined;
}

function placesOf(
  names: readonly string[],
  path: string,
  aliases: Record<string, string> = {},
): Map<string, number> {
  const own = spellings(names, "ratings", path);
  const places = new Map(own);
  spellings(Object.keys(aliases), "aliases", "model.ratingAliases");
  for (const [alias, name] of Object.entries(aliases)) {
    const place = own.get(spelling(name));
    if (place === undefined)
      throw invalid(`ratingAliases maps ${show(alias)} onto ${show(name)}. Choose from ${showAll(names)}.`);
    places.set(spelling(alias), place);
  }
  return places;
}

function spellings(names: readonly string[], what: string, path: string): Map<string, number> {
  const places = new Map(names.map((name, place) => [spelling(name), place]));
  const twin = names.find((name, place) => places.get(spelling(name)) !== place);
  if (twin === undefined) return places;
  const message = `The job's model has ${show(twin)} twice among its ${what}, which match whatever their case. Rename or remove one.`;
  throw jobError("invalid-job", path, message);
}

/** The entries of a table of `model.migration`, for each rating but default. */
export function inRatingOrder<Entry>(table: Record<string, Entry>, key: string, { names }: Ratings): Entry[] {
  const live = names.slice(0, -1);
  const given = Object.keys(table);
  const places = spellings(given, key, `model.migration.${key}`);
  const stray = given.find((name) => !live.some((known) => spelling(known) === spelling(name)));
  if (stray !== undefined)
    throw invalid(
      `migration.${key} has ${show(stray)}. It takes every rating but default: ${showAll(live)}.`,
    );
  const missing = live.filter((name) => !places.has(spelling(name)));
  if (missing.length > 0)
    throw invalid(`migration.${key} lacks ${showAll(missing)}. Give it every rating but default.`);
  return live.map((name) => table[given[places.get(spelling(name))!]]);
}
