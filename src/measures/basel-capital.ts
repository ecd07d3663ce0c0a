import type { Warning } from "../job/warning.js";

/** Regulatory capital by Basel's IRB formula for corporates: plain JSON, with amounts in the book's currency. */
export interface BaselCapital {
  formatVersion: 1;
  exposure: number;
  /** With Basel's floor under each PD. */
  expectedLoss: number;
  /** For unexpected loss, at 99.9%. */
  capital: number;
  /** 12.5 times the capital. */
  riskWeightedAssets: number;
  warnings: Warning[];
}
