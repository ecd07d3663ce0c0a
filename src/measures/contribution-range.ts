// How far a group's mean loss differs among the losses that may be the VaR: a one-way analysis of variance.
import { dot } from "../model/dot.js";
import { sum } from "../model/sum.js";
import { concatenated } from "./concatenated.js";
import type { ContributionRange } from "./estimate.js";
import type { Breakdown, Groups } from "./groups.js";

/** In standard errors: how much the levels must differ, over all groups, to count; and the half-width of a level's mean. */
const SIGNIFICANT = 4;
const HALF_WIDTH = 2;

export interface StoredScenario {
  loss: number;
  weight: number;
  /** The groups that lose in it, and how much. */
  groups: Int32Array;
  amounts: Float64Array;
}

/** The scenarios of one loss, or of a narrow range of losses. */
export interface LossLevel {
  scenarios: StoredScenario[];
  weight: number;
  /** How many scenarios of equal weight would tell as much. */
  effectiveCount: number;
}

/** By group: whether it loses in any scenario, its mean loss over all, and the parts of its variance. */
interface Variations {
  loses: Uint8Array;
  overall: Float64Array;
  within: Float64Array;
  between: Float64Array;
}

export function levelOf(scenarios: StoredScenario[]): LossLevel {
  const weight = sum(scenarios.map(({ weight }) => weight));
  const squares = sum(scenarios.map(({ weight }) => weight * weight));
  return { scenarios, weight, effectiveCount: (weight * weight) / squares };
}

export const weightOf = (levels: LossLevel[]): number => sum(levels.map(({ weight }) => weight));

/** Laid out as by `reported`. None if the levels differ in no grouping. */
export function contributionRange(
  levels: LossLevel[],
  { ids, breakdowns }: Groups,
): ContributionRange | undefined {
  if (!breakdowns) return rangeOf(levels, ids.length);
  const ranges = breakdowns.map((breakdown) => rangeOf(regrouped(levels, breakdown), breakdown.ids.length));
  if (!ranges.some(Boolean)) return undefined;
  const ends = (end: keyof ContributionRange) =>
    concatenated(
      Float64Array,
      breakdowns.map(({ ids }, place) => (ranges[place] ?? noRange(ids.length))[end]),
    );
  return { least: ends("least"), most: ends("most") };
}

function regrouped(levels: LossLevel[], { ofCell }: Breakdown): LossLevel[] {
  return levels.map((level) => ({
    ...level,
    scenarios: level.scenarios.map((scenario) => {
      const sums = new Map<number, number>();
      scenario.groups.forEach((cell, k) =>
        sums.set(ofCell[cell], (sums.get(ofCell[cell]) ?? 0) + scenario.amounts[k]),
      );
      return { ...scenario, groups: Int32Array.from(sums.keys()), amounts: Float64Array.from(sums.values()) };
    }),
  }));
}

const noRange = (groups: number): ContributionRange => ({
  least: new Float64Array(groups).fill(Infinity),
  most: new Float64Array(groups).fill(-Infinity),
});

/** None if the levels do not differ. Each level's mean is shrunk towards that of all by as much as noise explains. */
function rangeOf(levels: LossLevel[], groups: number): ContributionRange | undefined {
  const weight = weightOf(levels);
  /** What each level's noise adds to the variance between levels, for a variance of 1 within them. */
  const noises = levels.map((level) => level.weight / weight / level.effectiveCount);
  const noise = sum(noises);
  const freedom = sum(levels.map(({ effectiveCount }) => effectiveCount - 1));
  if (!(freedom > 0)) return undefined;
  const { loses, overall, within, between } = variationsOf(levels, noise, groups);
  const spread = sum(noises.map((part) => part * part)) + (noise * noise) / freedom;
  if (sum(between) < SIGNIFICANT * Math.sqrt(2 * spread * dot(within, within))) return undefined;

  const range = noRange(groups);
  // Where a loss mostly tells who defaulted, a group that had no part in any of them may well have none at the VaR.
  if (sum(between) >= sum(within))
    for (let group = 0; group < groups; group++)
      if (!loses[group]) range.least[group] = range.most[group] = 0;
  const losers = Int32Array.from(loses.keys()).filter((group) => loses[group]);
  const means = new Float64Array(groups);
  for (const level of levels) {
    addMeans(level, means);
    for (const group of losers) {
      const noise = within[group] / level.effectiveCount;
      const signal = Math.max(between[group], 0);
      const trust = noise > 0 ? signal / (signal + noise) : 1;
      const mean = overall[group] + trust * (means[group] - overall[group]);
      const halfWidth = HALF_WIDTH * Math.sqrt(trust * noise);
      range.least[group] = Math.min(range.least[group], mean - halfWidth);
      range.most[group] = Math.max(range.most[group], mean + halfWidth);
      means[group] = 0;
    }
  }
  return range;
}

/** Adds each group's mean loss at a level to `means`. */
function addMeans(level: LossLevel, means: Float64Array): void {
  for (const { groups, amounts, weight } of level.scenarios)
    for (let k = 0; k < groups.length; k++) means[groups[k]] += (weight * amounts[k]) / level.weight;
}

function variationsOf(levels: LossLevel[], noise: number, size: number): Variations {
  const weight = weightOf(levels);
  const loses = new Uint8Array(size);
  const [means, overall, meanSquare, squareOfMeans] = [0, 1, 2, 3].map(() => new Float64Array(size));
  for (const level of levels) {
    addMeans(level, means);
    for (const { groups, amounts, weight: own } of level.scenarios) {
      for (let k = 0; k < groups.length; k++) {
        const group = groups[k];
        loses[group] = 1;
        meanSquare[group] += (own * amounts[k] * amounts[k]) / weight;
        overall[group] += (level.weight * means[group]) / weight;
        squareOfMeans[group] += (level.weight * means[group] * means[group]) / weight;
        // The level's mean counts once, however many of its scenarios have the group.
        means[group] = 0;
      }
    }
  }
  const within = meanSquare.map((square, group) => Math.max(square - squareOfMeans[group], 0) / (1 - noise));
  const between = squareOfMeans.map(
    (square, group) =>
      square - overall[group] * overall[group] - within[group] * noise * (1 - 1 / levels.length),
  );
  return { loses, overall, within, between };
}
