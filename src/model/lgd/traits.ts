import type { Message } from "../../wasm/message.js";
import type { Book, LgdTraits, Rows } from "../book.js";

export const CONSTANT_LGD: Pick<Book, "severity" | "lgdTraits"> = {
  severity: { severity: "constant" },
  lgdTraits: { follows: "nothing" },
};

/** Of a random LGD with these `lgdSettings`, once it is fitted to the rows. */
export function lgdTraits(settings: Message, { lowestLgd, highestLgd }: Rows): LgdTraits {
  const { severity, lgdSlope, lgdLogSd, lgdLoadings, lgdDeviations, lgdDistribution } = settings;
  if (severity === "default-depth") return { follows: "default-depth" };
  if (severity !== "index") return { follows: (lgdSlope ?? lgdLogSd) ? "factors" : "nothing" };
  const loadings = (lgdLoadings as Float64Array).map((loading, row) =>
    lowestLgd[row] < highestLgd[row] ? loading : 0,
  );
  return {
    follows: loadings.some((loading) => loading > 0) ? "factors" : "nothing",
    loadings,
    deviations: lgdDeviations as Float64Array,
    isAllOrNothing: lgdDistribution === "bernoulli",
  };
}
