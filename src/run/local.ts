// Stands in for node/local.ts in the build for workerd.
import type { LocalSettings, Scheduler } from "./scheduler.js";

export const localScheduler = ({ inline }: LocalSettings): Scheduler => inline;
