// What a column of a book can mean, in the page's words.
import type { ReadOptions } from "../../index.js";

export type Unit = NonNullable<ReadOptions["units"]>[string];

interface Meaning {
  label: string;
  /** A rate has a unit. A column of labels can make segments. */
  holds: "rates" | "numbers" | "names" | "labels";
  /** Only a model file makes use of it. */
  isForModelFile?: boolean;
}

export const MEANINGS: Record<string, Meaning> = {
  ead: { label: "Exposure", holds: "numbers" },
  pd: { label: "PD", holds: "rates" },
  rating: { label: "Rating", holds: "labels" },
  lgd: { label: "LGD", holds: "rates" },
  recovery: { label: "Recovery rate", holds: "rates" },
  id: { label: "Loan ID", holds: "names" },
  obligor: { label: "Borrower", holds: "names" },
  factor: { label: "Sector factor", holds: "labels" },
  rho: { label: "Asset correlation", holds: "rates" },
  count: { label: "Size of pool", holds: "numbers" },
  lgdSd: { label: "LGD deviation", holds: "rates" },
  lgdLoading: { label: "LGD loading", holds: "rates" },
  collateral: { label: "Secured", holds: "labels" },
  return: { label: "Return", holds: "rates" },
  maturity: { label: "Maturity", holds: "numbers", isForModelFile: true },
  coupon: { label: "Coupon", holds: "rates", isForModelFile: true },
  amortization: { label: "Amortization", holds: "labels", isForModelFile: true },
  undrawn: { label: "Undrawn amount", holds: "numbers", isForModelFile: true },
  ccf: { label: "Conversion factor", holds: "rates", isForModelFile: true },
  eadSd: { label: "Exposure deviation", holds: "numbers", isForModelFile: true },
  currency: { label: "Currency", holds: "labels", isForModelFile: true },
  sales: { label: "Sales", holds: "numbers", isForModelFile: true },
  country: { label: "Country", holds: "labels", isForModelFile: true },
  crisisPd: { label: "PD in a crisis", holds: "rates", isForModelFile: true },
};

export const UNITS: Record<Unit, string> = {
  fraction: "Fraction",
  percent: "Percent",
  "per-mille": "Per mille",
  bp: "Basis points",
};

export const isMeaning = (name: string) => Object.hasOwn(MEANINGS, name);
const holds = (name: string) => (isMeaning(name) ? MEANINGS[name].holds : "labels");

export const holdsRates = (name: string) => holds(name) === "rates";
export const holdsNumbers = (name: string) => holdsRates(name) || holds(name) === "numbers";
export const isSegmentName = (name: string) => holds(name) === "labels";

/** A label within a sentence. */
export const lowered = (label: string) => label.replace(/^.(?![A-Z])/, (first) => first.toLowerCase());

/** The library matches ratings whatever their case and spaces. */
export const ratingKey = (rating: string) =>
  rating.normalize("NFKC").toUpperCase().replace(/\s/g, "").replace(/[−–]/g, "-");
