import type { CheckedJob } from "../job/check.js";
import type { Message } from "../wasm/message.js";
import type { Book } from "./book.js";

/** The message that assembly/conditional/model.ts builds its `Model` from. */
export function encodeModel({ rows, names, directions, factors }: Book, model: CheckedJob["model"]): Message {
  return {
    ...names,
    rowName: rows.name,
    ead: rows.ead,
    lgd: rows.lgd,
    directionStart: directions.start,
    directionFactor: directions.factor,
    directionWeight: directions.weight,
    factorRank: factors.rank,
    factorRoot: factors.root,
    dependence: model.dependence?.type ?? "gaussian",
    severity: model.lgd?.type ?? "constant",
  };
}
