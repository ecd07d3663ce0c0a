// The book with one factor held at a value.
import { ask } from "./ask.js";
import type { Desk } from "./use-desk.js";
import { useRoughTask } from "./use-rough-task.js";
import type { Workspace } from "./use-workspace.js";

/** The library's name for the factor of a model that names none. */
export const COMMON_FACTOR = "common";

export type StressDesk = ReturnType<typeof useStress>;

export function useStress({ file, settings }: Workspace, { question }: Desk, isShown: boolean) {
  const { dependence, factors: model } = question?.job.model ?? {};
  const sectors =
    dependence?.type === "credit-risk-plus" ? Object.keys(dependence.variances ?? {}) : undefined;
  const factors = sectors ?? model?.names ?? [COMMON_FACTOR];
  const factor = factors.includes(settings.stressedFactor) ? settings.stressedFactor : factors[0];
  const value = sectors ? settings.sectorStress : settings.stress;
  const stressing = useRoughTask(
    file,
    isShown && question ? { ...question, factor, value } : undefined,
    (input, watch) => ask("stress", input, watch),
  );
  return { factors, factor, value, isMultiple: sectors !== undefined, stressing };
}
