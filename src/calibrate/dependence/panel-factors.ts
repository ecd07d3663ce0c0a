// Farinelli and Shkolnikov, section 2: a firm's return is its cell's effect and its own noise, and a cell's effect is
// `beta` times its region's factor and a residual, whose variance is the same throughout the region.
import { Matrix } from "ml-matrix";
import { badArgument, insufficientData } from "../../job/refusals.js";
import { show } from "../../job/wording.js";
import { sum } from "../../model/sum.js";
import { mean } from "../moments.js";
import type { FactorEstimator } from "./factor-estimate.js";
import { centered, columnSquares, correlationOf, crossProduct, eigenOf } from "./matrices.js";
import { nearestTo } from "./nearest-correlation.js";

export type Cells = Readonly<Record<string, { industry: string; region: string }>>;

/** Volatilities are of one period's return. */
export interface Panel {
  regions: { name: string; residualVolatility: number; residualVolatilityError?: number }[];
  regionCorrelation: number[][];
  /** In the order of the factors. */
  cells: { industry: string; region: string; firms: number; beta: number; betaError?: number }[];
}

interface Cell {
  industry: string;
  region: string;
  firms: number[];
}

const nameOf = ({ industry, region }: Omit<Cell, "firms">) => `${industry}/${region}`;

function cellsOf(caller: string, assets: string[], places: Cells): Cell[] {
  const cells = new Map<string, Cell>();
  assets.forEach((asset, firm) => {
    if (!Object.hasOwn(places, asset))
      throw badArgument(caller, `cells has no industry and region for ${show(asset)}. Add them.`);
    const place = places[asset];
    const cell = cells.get(nameOf(place)) ?? { ...place, firms: [] };
    if (cell.region !== place.region)
      throw badArgument(caller, `two cells have the name ${show(nameOf(place))}. Take the "/" out of one.`);
    cells.set(nameOf(place), cell);
    cell.firms.push(firm);
  });
  for (const [name, { firms }] of cells) {
    if (firms.length > 1) continue;
    const reason = `${show(assets[firms[0]])} is the only firm in ${show(name)}, so its own noise cannot be told from the cell's. Join that cell to another.`;
    throw insufficientData(caller, reason);
  }
  return [...cells.values()];
}

/** The covariances of the cells' effects. A variance is the mean covariance of two firms, which has no noise in it. */
function effectCovariance(firms: Matrix, variances: number[], cells: Cell[]): Matrix {
  const means = new Matrix(cells.map((cell) => firms.subMatrixColumn(cell.firms).mean("row"))).transpose();
  const covariance = crossProduct(means, means);
  cells.forEach(({ firms: members }, c) => {
    const own = mean(members.map((firm) => variances[firm]));
    covariance.set(c, c, (members.length * covariance.get(c, c) - own) / (members.length - 1));
  });
  return covariance;
}

/** The first principal component of a region's cells, less the residual variance, which the others measure. */
function regionFactor(covariance: Matrix) {
  const { realEigenvalues, eigenvectorMatrix } = eigenOf(covariance);
  const first = covariance.rows - 1;
  const residual = first > 0 ? Math.max(mean(realEigenvalues.slice(0, first)), 0) : 0;
  const axis = eigenvectorMatrix.getColumn(first);
  const size = Math.sqrt(Math.max(realEigenvalues[first] - residual, 0)) * (sum(axis) < 0 ? -1 : 1);
  return { residual, betas: axis.map((part) => part * size) };
}

/** The other figures are each cell's beta, each region's residual volatility, and the regions' correlations. */
export function panelFactors(caller: string, assets: string[], places: Cells) {
  const cells = cellsOf(caller, assets, places);
  const regions = [...new Set(cells.map(({ region }) => region))];
  const members = regions.map((name) => [...cells.keys()].filter((c) => cells[c].region === name));
  const cellOf: number[] = [];
  cells.forEach(({ firms }, c) => firms.forEach((firm) => (cellOf[firm] = c)));

  const estimate: FactorEstimator["estimate"] = (returns) => {
    const firms = centered(returns);
    const variances = columnSquares(firms);
    const sample = effectCovariance(firms, variances, cells);
    const betas = new Matrix(cells.length, regions.length);
    const residuals = members.map((own, region) => {
      const factor = regionFactor(sample.selection(own, own));
      own.forEach((c, i) => betas.set(c, region, factor.betas[i]));
      return factor.residual;
    });
    const flat = columnSquares(betas).findIndex((square) => !(square > 0));
    if (flat >= 0)
      throw insufficientData(
        caller,
        `the firms of ${show(regions[flat])} do not move together. Join that region to another.`,
      );
    const scoring = betas.clone().divRowVector(columnSquares(betas));
    const regionCorrelation = nearestTo(crossProduct(scoring, sample.mmul(scoring)));
    // Equation 2.7.
    const own = Matrix.diag(cells.map(({ region }) => residuals[regions.indexOf(region)]));
    const effects = betas.mmul(new Matrix(regionCorrelation)).mmul(betas.transpose()).add(own);
    const still = effects.diag().findIndex((variance) => !(variance > 0));
    if (still >= 0)
      throw insufficientData(
        caller,
        `the firms of ${show(nameOf(cells[still]))} do not move together. Join that cell to another.`,
      );
    return {
      rho: variances.map((variance, firm) => effects.get(cellOf[firm], cellOf[firm]) / variance),
      correlation: correlationOf(effects),
      direction: (firm) => [[cellOf[firm], 1]],
      others: [...betas.sum("row"), ...residuals.map(Math.sqrt), ...regionCorrelation.flat()],
      warnings: [],
    };
  };

  function describe(figures: number[], errors?: number[]): Panel {
    const firstCorrelation = cells.length + regions.length;
    return {
      regions: regions.map((name, r) => ({
        name,
        residualVolatility: figures[cells.length + r],
        ...(errors && figures[cells.length + r] > 0 && { residualVolatilityError: errors[cells.length + r] }),
      })),
      regionCorrelation: regions.map((_, r) =>
        regions.map((_, s) => figures[firstCorrelation + r * regions.length + s]),
      ),
      cells: cells.map(({ industry, region, firms }, c) => ({
        industry,
        region,
        firms: firms.length,
        beta: figures[c],
        ...(errors && { betaError: errors[c] }),
      })),
    };
  }

  return { names: cells.map(nameOf), leastPeriods: 6, estimate, describe };
}
