// Work that shows a rough answer first, when the final one is likely to keep people waiting.
import { useRef } from "preact/hooks";
import type { Question } from "../protocol.js";
import type { Watch } from "./ask.js";
import { USUAL_SETTINGS } from "./settings.js";
import { useTask, type Task } from "./use-task.js";

const SLOW_MILLISECONDS = 400;

/** Under a deterministic method the two take equally long, so the last times of both decide. No figure depends on them. */
export function useRoughTask<Input extends Question, Result>(
  scope: unknown,
  input: Input | undefined,
  answer: (input: Input, watch: Watch) => Promise<Result>,
): Task<Result> {
  const times = useRef({ scope, rough: 0, final: 0 });
  if (times.current.scope !== scope) times.current = { scope, rough: 0, final: 0 };
  const last = times.current;
  return useTask(scope, input, async (input, watch, showRough) => {
    const isFine = input.job.tolerance! < USUAL_SETTINGS.tolerance;
    let start = performance.now();
    if (isFine || last.final > Math.max(SLOW_MILLISECONDS, 2 * last.rough)) {
      const rough = await answer({ ...input, isRough: true }, watch);
      last.rough = performance.now() - start;
      showRough(rough);
    }
    start = performance.now();
    try {
      return await answer(input, watch);
    } finally {
      // A run that was overtaken would have taken longer still.
      last.final = Math.max(performance.now() - start, watch.signal!.aborted ? last.final : 0);
    }
  });
}
