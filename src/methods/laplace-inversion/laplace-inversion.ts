import type { Method } from "../method.js";

export const laplaceInversion: Method = {
  run() {
    throw new Error("not built");
  },
};
