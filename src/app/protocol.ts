// What the page and its worker say to each other.
import type {
  Analysis,
  ErrorPlace,
  FilePreview,
  Interval,
  Job,
  Model,
  ModelTables,
  Progress,
} from "../index.js";
import type { LoanRate } from "../pricing/index.js";

export interface Line {
  line: number;
  cells: string[];
}

/** Why something could not be done, in the library's words. */
export interface Problem {
  message: string;
  places: readonly ErrorPlace[];
  /** The model file at fault, if it is not the book. */
  file?: string;
  /** The lines that `places` name. */
  excerpt?: { headers: string[]; lines: Line[] };
}

export interface Preview {
  sheets: string[];
  /** `example` is the number that the first row's cell is read as. */
  columns: (FilePreview["columns"][number] & { example?: number })[];
  firstLines: Line[];
  size: number;
}

/** What the page needs to know of the book that the worker holds. */
export interface BookFacts {
  /** Differs for each reading of a file. */
  token: number;
  size: number;
  columns: readonly string[];
  /** The columns that make segments. */
  groupings: Grouping[];
  /** The column that tells borrowers apart. */
  borrowers: "obligor" | "id";
  factors: string[];
  /** The ratings of the rows that have no PD of their own. */
  ratings: { rating: string; rows: number }[];
  /** How it was read, but for what the menus show. */
  warnings: string[];
}

export interface Grouping {
  column: string;
  /** Its header in the file. */
  title: string;
}

export type ModelFileKind = "model" | keyof ModelTables;

/** It is kept as text, so that the browser can store it. */
export interface ModelFile {
  name: string;
  kind: ModelFileKind | "unused";
  base64: string;
}

/** The part of a job that files give, in place of the page's controls. */
export interface FromFiles extends Pick<Job, "method" | "seed"> {
  model: Omit<Model, "factors"> & { factors?: Partial<Model["factors"]> };
  /** The file that gave each key. */
  sources: Partial<Record<keyof Model | "method" | "seed", string>>;
  warnings: string[];
}

/** A job without its portfolio, which stays in the worker. It groups by segment, borrower and row, so that the page, the report and the workbook are one run. */
export type PageJob = Omit<Job, "portfolio" | "contributions"> & {
  levels: [number];
  contributions: { by: string[] };
};

export interface Question {
  token: number;
  job: PageJob;
  /** A quick answer is wanted, whatever the job's tolerance. */
  isRough?: boolean;
}

export interface Contributor {
  id: string;
  exposure: number;
  expectedLoss: number;
  /** The contribution to expected shortfall, less the loss that is expected on defaulted loans. */
  shortfall: number;
  shortfallInterval?: Interval;
  /** How many like borrowers a pool stands for. */
  pool?: number;
  isProtection?: boolean;
}

/** The largest contributors, of `size` in all, and the sums over all of them. */
export interface Ranking<Row = Contributor> extends Pick<Contributor, "exposure" | "shortfall"> {
  rows: Row[];
  size: number;
}

export type Segment = Contributor & { borrowers: Ranking };

export type Figures = Omit<Analysis, "contributions" | "breakdowns">;

export interface Findings extends Figures {
  segments?: Ranking<Segment> & { column: string };
  borrowers: Ranking;
}

export interface Stressed extends Figures {
  /** Each segment's expected loss. */
  segmentLosses: Map<string, number>;
}

/** A new borrower's loan. Its other cells are those of a loan of the segment. */
export interface NewLoan {
  segment?: { column: string; id: string };
  ead: number;
  pd: number;
  lgd: number;
}

export interface Changes {
  /** By borrower: what its exposure is multiplied by. */
  sizes: [borrower: string, size: number][];
  loan?: NewLoan;
}

export interface PricingTerms {
  fundingRate: number;
  targetReturn: number;
  riskFreeReturn: number;
  years: number;
}

export interface Quote extends LoanRate {
  rateInterval?: Interval;
  exposure: number;
  capital: number;
}

export type ToWorker = { id: number; name: string; input: unknown } | { id: number; name?: undefined };
export type ToPage = { id: number } & ({ progress: Progress } | { problem: Problem } | { result: unknown });
