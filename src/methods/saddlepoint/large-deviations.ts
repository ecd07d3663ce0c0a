import type { Method } from "../method.js";

export const largeDeviations: Method = {
  run() {
    throw new Error("not built");
  },
};
