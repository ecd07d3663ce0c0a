import type { CheckedJob } from "../job/check.js";
import { contentsOf, type Contents } from "../job/portfolio.js";
import { locate } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import type { Engine } from "../wasm/engine.js";
import type { Message } from "../wasm/message.js";
import type { Book, Need } from "./book.js";
import { sectorBook } from "./credit-risk-plus.js";
import { withContagion } from "./contagion/contagion.js";
import { dependenceSettings } from "./dependence/table.js";
import { withRandomLgd } from "./lgd/fit.js";
import { lgdSettings } from "./lgd/models.js";
import { refuseWithoutThresholds, withLadders } from "./migration/ladders.js";
import { readRatings } from "./migration/ratings.js";
import { joinObligors } from "./names.js";
import { rowPds } from "./pds.js";
import { firstRepeat } from "./repeats.js";
import { systematicPart } from "./systematic.js";

/** Joins a job's portfolio to its model. The book shares arrays with the portfolio: read them, never write. */
export function buildBook(job: CheckedJob, engine: Engine): Book {
  refuseWithoutThresholds(job.model);
  return withContagion(bookWithoutContagion(job, engine), job.model, contentsOf(job.portfolio), engine);
}

function bookWithoutContagion(job: CheckedJob, engine: Engine): Book {
  const { portfolio, model } = job;
  const contents = contentsOf(portfolio);
  const { ead, lgd, count = new Float64Array(contents.size).fill(1) } = contents.numbers;
  const warnings = [...portfolio.warnings];
  const ratings = readRatings(contents, model, warnings);
  const pd = rowPds(contents, model, ratings);
  const settings = lgdSettings(model.lgd, contents, warnings);
  if (model.dependence.type === "credit-risk-plus") {
    warnings.push(...repeatedIds(contents));
    return sectorBook({ contents, model, pd, count, settings, warnings }, model.dependence, engine);
  }

  const { factors, directions, direction, rho, factorless } = systematicPart(
    contents,
    model,
    pd,
    engine,
    warnings,
  );
  warnings.push(...repeatedIds(contents));
  const { name, names } = joinObligors(contents, { pd, rho, count, direction }, warnings);
  const rows = { name, ead, lgd, lowestLgd: lgd, highestLgd: lgd };
  const dependence = dependenceSettings(model.dependence);
  const needs: Need[] = model.dependence.type === "gaussian" ? [] : ["dependence"];
  const book: Book = {
    rows,
    names,
    directions,
    factors,
    dependence,
    severity: { severity: "constant" },
    events: { events: "defaults" },
    needs,
    warnings,
  };
  if (!settings) return withLadders(book, job, contents, ratings, engine);
  warnings.push(...factorlessLgd(contents, factorless, settings, factors.names[0]));
  return withLadders(withRandomLgd(book, settings, contents, engine), job, contents, ratings, engine);
}

/** Such a row's direction is arbitrary, which is harmless only while its LGD follows no factor either. */
function factorlessLgd(contents: Contents, rows: number[], settings: Message, first: string): Warning[] {
  const loadings = settings.lgdLoadings as Float64Array | undefined;
  const row = rows.find((place) => (loadings ? loadings[place] > 0 : settings.severity !== "default-depth"));
  if (row === undefined) return [];
  const message = `There is no factor in ${locate(contents, row)}, so its LGD follows the first one, ${show(first)}. Give every such row a factor.`;
  return [{ code: "lgd-factor-assumed", message }];
}

/** A repeated id is often a row pasted twice, or an obligor's second loan with no `obligor` to say so. */
function repeatedIds(contents: Contents): Warning[] {
  const ids = contents.columns.get("id");
  const row = ids ? firstRepeat(contents.size, (place) => ids.text(place)) : -1;
  if (row < 0) return [];
  const message = `An id is used again in ${locate(contents, row)}. Every row counts, and rows default together only if they have the same obligor.`;
  return [{ code: "duplicate-id", message }];
}
