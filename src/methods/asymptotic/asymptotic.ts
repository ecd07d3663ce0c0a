import type { Method } from "../method.js";

export const asymptotic: Method = {
  run() {
    throw new Error("not built");
  },
};
