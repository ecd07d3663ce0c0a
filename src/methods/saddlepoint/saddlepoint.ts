import type { Method } from "../method.js";

export const saddlepoint: Method = {
  run() {
    throw new Error("not built");
  },
};
