import type { CheckedJob } from "../job/check.js";
import { contentsOf, type Contents } from "../job/portfolio.js";
import { locate } from "../job/table.js";
import type { Warning } from "../job/warning.js";
import { show } from "../job/wording.js";
import type { Engine } from "../wasm/engine.js";
import type { Message } from "../wasm/message.js";
import type { Book } from "./book.js";
import { findFactorColumns } from "./factor-columns.js";
import { buildFactors, COMMON_FACTOR } from "./factors.js";
import { withRandomLgd } from "./lgd/fit.js";
import { lgdSettings } from "./lgd/models.js";
import { readLoadings } from "./loadings.js";
import { joinObligors } from "./names.js";
import { rowPds } from "./pds.js";
import { firstRepeat } from "./repeats.js";

/** Joins a job's portfolio to its model. The book shares arrays with the portfolio: read them, never write. */
export function buildBook({ portfolio, model }: CheckedJob, engine: Engine): Book {
  const contents = contentsOf(portfolio);
  const { ead, lgd, count = new Float64Array(contents.size).fill(1) } = contents.numbers;
  const pd = rowPds(contents, model);
  const warnings = [...portfolio.warnings];
  const settings = lgdSettings(model.lgd, contents, warnings);

  const factorModel = model.factors ?? COMMON_FACTOR;
  const factors = buildFactors(factorModel);
  const columns = findFactorColumns(contents, model.factors, warnings);
  const { directions, direction, rho, factorless } = readLoadings(contents, factorModel, columns);
  warnings.push(...fillBaselCorrelations(rho, pd, engine), ...repeatedIds(contents));
  const { name, names } = joinObligors(contents, { pd, rho, count, direction });
  const rows = { name, ead, lgd, lowestLgd: lgd, highestLgd: lgd };
  const dependence = { dependence: model.dependence.type };
  const book: Book = {
    rows,
    names,
    directions,
    factors,
    dependence,
    severity: { severity: "constant" },
    events: { events: "defaults" },
    needs: [],
    warnings,
  };
  if (!settings) return book;
  warnings.push(...factorlessLgd(contents, factorless, settings, factors.names[0]));
  return withRandomLgd(book, settings, contents, engine);
}

/** Such a row's direction is arbitrary, which is harmless only while its LGD follows no factor either. */
function factorlessLgd(contents: Contents, rows: number[], settings: Message, first: string): Warning[] {
  const loadings = settings.lgdLoadings as Float64Array | undefined;
  const row = rows.find((place) => (loadings ? loadings[place] > 0 : settings.severity !== "default-depth"));
  if (row === undefined) return [];
  const message = `There is no factor in ${locate(contents, row)}, so its LGD follows the first one, ${show(first)}. Give every such row a factor.`;
  return [{ code: "lgd-factor-assumed", message }];
}

function fillBaselCorrelations(rho: Float64Array, pd: Float64Array, engine: Engine): Warning[] {
  if (!rho.includes(NaN)) return [];
  const basel = engine.call<{ rho: Float64Array }>("baselCorrelations", { pd }).rho;
  let filled = 0;
  for (let row = 0; row < rho.length; row++) {
    if (!Number.isNaN(rho[row])) continue;
    rho[row] = basel[row];
    filled++;
  }
  const rows = filled === rho.length ? "No row has rho" : `rho is empty in ${filled} of ${rho.length} rows`;
  const message = `${rows}, so Basel's formula for corporates gives it from pd: from 0.12 to 0.24.`;
  return [{ code: "basel-correlation", message }];
}

/** A repeated id is often a row pasted twice, or an obligor's second loan with no `obligor` to say so. */
function repeatedIds(contents: Contents): Warning[] {
  const ids = contents.columns.get("id");
  const row = ids ? firstRepeat(contents.size, (place) => ids.text(place)) : -1;
  if (row < 0) return [];
  const message = `An id is used again in ${locate(contents, row)}. Every row counts, and rows default together only if they have the same obligor.`;
  return [{ code: "duplicate-id", message }];
}
