import { justAbove, tidy } from "./rounding.js";

export interface BinSplit {
  valueAtRisk: number;
  /** The mean loss of the part of the bin that lies in the tail. */
  partMean: { least: number; guess: number; most: number };
}

/**
 * Cuts the top `share` off a bin of which only the ends and the mean are known. The guess is an even spread, within
 * the bounds that Markov's inequality sets, so a bin that is nearly all one atom is treated as such.
 */
export function splitBin(low: number, roughMean: number, high: number, share: number): BinSplit {
  if (high <= justAbove(low)) {
    const atom = tidy(high);
    return { valueAtRisk: atom, partMean: { least: atom, guess: atom, most: atom } };
  }
  const mean = roughMean > low ? Math.min(roughMean, high) : low;
  const most = share > 0 ? Math.min(low + (mean - low) / share, high) : high;
  const lowestCut = share < 1 ? Math.max(high - (high - mean) / (1 - share), low) : low;
  const valueAtRisk = Math.min(Math.max(high - share * (high - low), lowestCut), most);
  const guess = Math.min(Math.max(mean + ((1 - share) * (high - low)) / 2, valueAtRisk), most);
  return { valueAtRisk, partMean: { least: mean, guess, most } };
}
