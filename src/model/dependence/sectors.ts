import type { CheckedModel } from "../../job/check.js";
import { Faults, jobError } from "../../job/faults.js";
import { describeCell, type Contents } from "../../job/portfolio.js";
import type { Warning } from "../../job/warning.js";
import { finder, show, significant, suggest } from "../../job/wording.js";
import type { LoadingVectors } from "../../wasm/boundary.js";
import { findFactorColumns } from "../factor-columns.js";

export type SectorOptions = Extract<CheckedModel["dependence"], { type: "credit-risk-plus" }>;

/** How rows depend on the sectors that vary. A loading vector's weights are shares, and what is left of 1 is specific. */
interface Sectors {
  names: string[];
  variances: Float64Array;
  factorLoadings: LoadingVectors;
  loadingVector: Int32Array;
}

/** Shares such as thirds, rounded to six places, may add up to this much more than 1. They are scaled down. */
const ROUNDING = 1e-5;
/** A sector that varies less than this moves no figure. */
const LEAST_VARIANCE = 1e-20;

export function readSectors(contents: Contents, { variances }: SectorOptions, warnings: Warning[]): Sectors {
  const given = Object.keys(variances);
  const { named, weights } = findFactorColumns(contents, { names: given, correlation: 0 }, warnings);
  if (!named && weights.length === 0) refuseNoShares(given[0]);
  const faults = new Faults(contents);
  const [start, factor, weight] = [[0], [] as number[], [] as number[]];
  const findSector = finder(given);
  const placeOfSector = new Map<string, number>();
  const vectorByKey = new Map<string, number>();

  const loadingVector = new Int32Array(contents.size).map((_, row) => {
    const shares = sharesOf(row).filter(([sector]) => variances[sector] > LEAST_VARIANCE);
    const key = JSON.stringify(shares);
    if (!vectorByKey.has(key)) vectorByKey.set(key, addVector(shares));
    return vectorByKey.get(key)!;
  });
  faults.throwIfAny();
  // A state has at least one dimension, even if nothing varies.
  const names = placeOfSector.size > 0 ? [...placeOfSector.keys()] : [given[0]];
  return {
    names,
    variances: Float64Array.from(names, (name) => (placeOfSector.size > 0 ? variances[name] : 0)),
    factorLoadings: {
      start: Int32Array.from(start),
      factor: Int32Array.from(factor),
      weight: Float64Array.from(weight),
    },
    loadingVector,
  };

  function addVector(shares: [string, number][]): number {
    for (const [sector, share] of shares) {
      if (!placeOfSector.has(sector)) placeOfSector.set(sector, placeOfSector.size);
      factor.push(placeOfSector.get(sector)!);
      weight.push(share);
    }
    if (shares.length === 0) {
      factor.push(0);
      weight.push(0);
    }
    return start.push(factor.length) - 2;
  }

  function sharesOf(row: number): [sector: string, share: number][] {
    const shares: [string, number][] = [];
    let total = 0;
    for (const { factor, cells, name } of weights) {
      const share = cells.number(row) ?? 0;
      if (share === 0) continue;
      if (!(share > 0 && share <= 1))
        return refuse(
          row,
          () => describeCell(`the share of ${show(given[factor])}`, cells, row, "a fraction from 0 to 1"),
          name,
        );
      shares.push([given[factor], share]);
      total += share;
    }
    if (total > 1 + ROUNDING)
      return refuse(
        row,
        () => `the sectors' shares add up to ${significant(total, 10)}. Lower them to 1 or less.`,
      );
    const name = named?.text(row);
    if (!name) return total > 1 ? shares.map(([sector, share]) => [sector, share / total]) : shares;
    const sector = findSector(name);
    if (sector === undefined)
      return refuse(
        row,
        () => `factor is ${show(name)}, which is not in model.dependence.variances. ${suggest(name, given)}`,
        "factor",
      );
    if (total > 0)
      return refuse(
        row,
        () => `factor is ${show(name)}, but the row also has shares. Keep one or the other.`,
      );
    return [[given[sector], 1]];
  }

  function refuse(row: number, describe: () => string, column?: string): [] {
    faults.add(row, describe, column);
    return [];
  }
}

function refuseNoShares(sector: string): never {
  const message = `The portfolio does not say which rows are in the sector ${show(sector)}. Add a column "factor", or a column of shares named ${show(sector)}.`;
  throw jobError("missing-column", "portfolio", message);
}
