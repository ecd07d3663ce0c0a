import type { Method } from "../method.js";

export const convolution: Method = {
  run() {
    throw new Error("not built");
  },
};
