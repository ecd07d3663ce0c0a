export { analyze } from "./analyze.js";
export { baselCapital } from "./basel.js";
export { compare } from "./compare.js";
export { createPortfolio } from "./input/create.js";
export { readModelTable } from "./input/model-tables.js";
export { previewFile } from "./input/preview.js";
export { readPortfolio } from "./input/read.js";
export { readTable } from "./input/table.js";
export { CreditTailError } from "./job/errors.js";
export { prepare } from "./prepare.js";
export { createPool } from "./run/pool/create-pool.js";

export type { ArrowTable, PortfolioData } from "./input/create.js";
export type { ModelTables } from "./input/model-tables.js";
export type { ReadOptions } from "./input/options.js";
export type { FilePreview } from "./input/preview.js";
export type { FileContents } from "./input/source.js";
export type { DataTable } from "./input/table.js";
export type { Protection } from "./job/protection-options.js";
export type { AssetClasses } from "./job/asset-class-options.js";
export type { ContagionModel } from "./job/contagion-options.js";
export type { DependenceModel } from "./job/dependence-options.js";
export type { ErrorCode, ErrorPlace } from "./job/errors.js";
export type { ExposureModel } from "./job/exposure-options.js";
export type { AssetCorrelation, FactorModel, Job, Model, Row, RowInput } from "./job/job.js";
export type { LgdModel } from "./job/lgd-options.js";
export type { MethodName } from "./job/method-names.js";
export type { Horizon, MigrationModel } from "./job/migration-options.js";
export type { Portfolio } from "./job/portfolio.js";
export type { PreparedBook } from "./job/prepared.js";
export type { Warning } from "./job/warning.js";
export type {
  Analysis,
  Contribution,
  Contributions,
  Interval,
  Risk,
  TailPoint,
} from "./measures/analysis.js";
export type { ComparedMethod, Comparison } from "./measures/comparison.js";
export type { BaselCapital } from "./measures/basel-capital.js";
export type { Executor } from "./run/executor.js";
export type { Progress, RunLimits, RunOptions } from "./run/options.js";
export type { Pool, PoolOptions } from "./run/pool/create-pool.js";
