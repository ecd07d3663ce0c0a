import { Faults } from "../job/faults.js";
import type { FactorModel } from "../job/job.js";
import { labelsOf } from "../job/per-column.js";
import { describeCell, type Contents } from "../job/portfolio.js";
import type { Steps } from "../job/steps.js";
import type { Warning } from "../job/warning.js";
import { finder, show, significant, suggest } from "../job/wording.js";
import type { LoadingVectors } from "../wasm/boundary.js";
import type { Factors } from "./book.js";
import { LoadingVectorSet, type Terms } from "./loading-vectors.js";
import { findFactorColumns, type FactorColumns } from "./factor-columns.js";
import { buildFactors, COMMON_FACTOR } from "./factors.js";

/** The factors, and how each row depends on them. */
export interface Systematic {
  factors: Factors;
  factorLoadings: LoadingVectors;
  loadingVector: Int32Array;
  /** NaN where neither the row nor its loadings give one. */
  rho: Float64Array;
  /** The rows that name no factor. */
  factorless: number[];
}

/** Loadings such as sqrt(1/2) on two factors may give a `rho` this far above 1. */
const ROUNDING = 1e-9;

/** A `rho` that stands beside loadings may have been rounded to four places. */
const AGREEMENT = 1e-4;

export function* readLoadings(
  contents: Contents,
  given: FactorModel | undefined,
  warnings: Warning[],
): Steps<Systematic> {
  const model = given ?? COMMON_FACTOR;
  const factors = yield* buildFactors(model);
  const columns = findFactorColumns(contents, given, warnings);
  return { factors, ...new LoadingReader(contents, model, columns).read() };
}

class LoadingReader {
  readonly #model: FactorModel;
  readonly #columns: FactorColumns;
  readonly #findFactor: (name: string) => number | undefined;
  readonly #factorLoadings: LoadingVectorSet;
  readonly #rho: Float64Array;
  readonly #terms: Terms;
  readonly #faults: Faults;
  readonly #factorless: number[] = [];

  constructor(contents: Contents, model: FactorModel, columns: FactorColumns) {
    const most = columns.weights.length;
    this.#model = model;
    this.#columns = columns;
    this.#findFactor = finder(model.names);
    this.#factorLoadings = new LoadingVectorSet(model);
    this.#rho = contents.numbers.rho?.slice() ?? new Float64Array(contents.size).fill(NaN);
    this.#terms = { length: 0, factor: new Int32Array(most), weight: new Float64Array(most) };
    this.#faults = new Faults(contents);
  }

  read(): Omit<Systematic, "factors"> {
    const { named, weights } = this.#columns;
    const loadingVector = new Int32Array(this.#rho.length);
    if (!named && weights.length === 0) {
      loadingVector.fill(this.#factorLoadings.along(0));
    } else {
      const { labels, ofRow } = named
        ? labelsOf(named, loadingVector.length)
        : { labels: [], ofRow: undefined };
      /** For each label: its loading vector, once a row without weights has had it. */
      const known = new Int32Array(labels.length).fill(-1);
      for (let row = 0; row < loadingVector.length; row++) {
        const label = ofRow ? ofRow[row] : -1;
        const largest = weights.length > 0 ? this.#readWeights(row) : 0;
        if (Number.isNaN(largest)) continue;
        if (label < 0 || labels[label] === "") loadingVector[row] = this.#fromWeights(row, largest);
        else if (known[label] >= 0 && largest === 0) loadingVector[row] = known[label];
        else loadingVector[row] = known[label] = this.#fromName(row, labels[label], largest);
      }
    }
    this.#faults.throwIfAny();
    return {
      factorLoadings: this.#factorLoadings.finish(),
      loadingVector,
      rho: this.#rho,
      factorless: this.#factorless,
    };
  }

  /** Fills the terms, and gives the size of the largest weight; NaN if one is not a number. */
  #readWeights(row: number): number {
    const { weights } = this.#columns;
    const terms = this.#terms;
    let largest = 0;
    terms.length = 0;
    for (let column = 0; column < weights.length; column++) {
      const weight = weights[column].cells.number(row) ?? 0;
      if (weight === 0) continue;
      if (Number.isNaN(weight)) this.#refuseWeight(row, weights[column]);
      terms.factor[terms.length] = weights[column].factor;
      terms.weight[terms.length++] = weight;
      largest = Math.max(largest, Math.abs(weight));
    }
    return largest;
  }

  #refuseWeight(row: number, { factor, cells, name }: FactorColumns["weights"][number]): void {
    const column = `the weight on ${show(this.#model.names[factor])}`;
    this.#faults.add(row, () => describeCell(column, cells, row, "a number"), name);
  }

  /** -1 for a fault. */
  #fromName(row: number, name: string, largest: number): number {
    const factor = this.#findFactor(name);
    if (factor !== undefined && largest === 0) return this.#factorLoadings.along(factor);
    this.#refuseName(row, name);
    return -1;
  }

  #refuseName(row: number, name: string): void {
    this.#faults.add(
      row,
      () =>
        this.#findFactor(name) === undefined
          ? `factor is ${show(name)}, which is not in model.factors.names. ${suggest(name, this.#model.names)}`
          : `factor is ${show(name)}, but the row also has weights. Keep one or the other.`,
      "factor",
    );
  }

  #fromWeights(row: number, largest: number): number {
    const weighted = this.#columns.weights.length > 0;
    const loadingVector = largest > 0 ? this.#factorLoadings.add(this.#terms, largest) : -1;
    if (weighted && this.#model.weights === "loadings") {
      this.#deriveRho(row, loadingVector < 0 ? 0 : this.#factorLoadings.variance(loadingVector, largest));
    } else if (loadingVector < 0 && this.#rho[row] !== 0) {
      const cause = largest > 0 ? "the weights cancel" : "every weight is 0 or empty";
      const problem = weighted ? cause : "factor is empty";
      this.#faults.add(
        row,
        () => `${problem}. Give the row a factor, or set rho to 0 if it depends on none.`,
      );
    }
    if (loadingVector >= 0) return loadingVector;
    // With rho 0, any loading vector will do.
    this.#factorless.push(row);
    return this.#factorLoadings.along(0);
  }

  #deriveRho(row: number, variance: number): void {
    const stated = this.#rho[row];
    const gives = () => `the loadings give rho ${significant(variance, 10)}`;
    if (variance > 1 + ROUNDING) {
      this.#faults.add(
        row,
        () => `${gives()}, above 1. Scale them down, or set model.factors.weights to "relative".`,
      );
    } else if (Math.abs(stated - variance) > AGREEMENT) {
      this.#faults.add(
        row,
        () => `${gives()}, but rho is ${stated}. Remove rho, or set model.factors.weights to "relative".`,
      );
    }
    this.#rho[row] = Math.min(variance, 1);
  }
}
