import { readFileSync } from "node:fs";

/** From scipy, by scripts/lgd-references.py. */
export const references = JSON.parse(readFileSync(new URL("lgd-references.json", import.meta.url), "utf8"));

export const BOUNDED_LAWS = ["beta", "kumaraswamy", "logit-normal", "probit-normal"];
export const CONTINUOUS_LAWS = ["normal", "lognormal", "squared-normal", ...BOUNDED_LAWS];

export const indexModel = (distribution: string, options = {}) => ({
  lgd: { type: "index", distribution, ...options },
});

/** Each law, on LGD and on recovery. */
export const onBothSides = (laws: string[]) =>
  laws.flatMap((law) => ["lgd", "recovery"].map((of) => [law, of]));

/** The greatest deviation of a law on [0, 1]. */
export const widest = (mean: number) => Math.sqrt(mean * (1 - mean));
