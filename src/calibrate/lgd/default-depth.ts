import { insufficientData } from "../../job/refusals.js";
import { covariance, mean } from "../moments.js";
import { CALLER } from "./history-options.js";
import type { Figures } from "./yearly-models.js";

export interface DefaultEvent {
  lgd: number;
  depth: number;
  collateral: boolean;
}

/**
 * Farinelli and Shkolnikov's Remark 4.3. An LGD's quantile is its rank among those of like collateral, over their
 * number, which makes the covariance unbiased. Ties share their ranks.
 */
export function defaultDepthFigures(defaults: DefaultEvent[]): Figures {
  let products = 0;
  let freedom = 0;
  for (const secured of [false, true]) {
    const own = defaults.filter(({ collateral }) => collateral === secured).sort((a, b) => a.lgd - b.lgd);
    if (own.length < 2) continue;
    const ranks = Array<number>(own.length);
    for (let start = 0, end = 0; start < own.length; start = end) {
      while (end < own.length && own[end].lgd === own[start].lgd) end++;
      ranks.fill((start + end + 1) / 2, start, end);
    }
    const depths = own.map(({ depth }) => depth);
    products += (covariance(ranks, depths) / own.length) * (own.length - 1);
    freedom += own.length - 1;
  }
  if (defaults.every(({ depth }) => depth === defaults[0].depth))
    throw insufficientData(CALLER, `every depth is ${defaults[0].depth}, so nothing can follow it.`);
  return { lgd: mean(defaults.map(({ lgd }) => lgd)), covariance: products / freedom };
}
