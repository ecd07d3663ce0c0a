import type { Method } from "../method.js";

export const pykhtin: Method = {
  run() {
    throw new Error("not built");
  },
};
