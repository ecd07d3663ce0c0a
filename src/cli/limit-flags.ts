import type { Command } from "commander";
import { LIMITED, type ReviewOptions, type SegmentLimit } from "../manage/review.js";
import { toNumber } from "./job-flags.js";
import type { OwnFiles } from "./own-files.js";

export interface LimitFlags extends Pick<ReviewOptions, "allocation"> {
  exposureLimit?: number;
  riskLimit?: number;
  concentrationLimit?: number;
  limits?: string;
}

type Limits = Pick<ReviewOptions, "allocation" | "limits" | "segmentLimits">;

const TABLE = { subject: "limits", labels: ["by", "on"], numbers: [...LIMITED], required: [] };

export const LIMITS_HELP = `A table of limits has the columns by (a column of the book) and on (a segment,
or empty for each), and any of exposure, riskPerExposure and riskShare.`;

export function addLimitFlags(command: Command): Command {
  return command
    .option("--exposure-limit <amount>", "the most exposure that a segment may have", toNumber)
    .option("--risk-limit <r>", "the most risk on a unit of a segment's exposure", toNumber)
    .option("--concentration-limit <r>", "the largest share of the risk that a segment may have", toNumber)
    .option("--limits <file>", "a table of each segment's own limits")
    .option(
      "--allocation <name>",
      "share risk by value-at-risk (default), expected-shortfall or matched-shortfall",
    );
}

/** It has no key for what the flags do not give. */
export async function limitsOf(flags: LimitFlags, files: OwnFiles): Promise<Limits> {
  const limits = {
    exposure: flags.exposureLimit,
    riskPerExposure: flags.riskLimit,
    riskShare: flags.concentrationLimit,
  };
  return {
    ...(flags.allocation && { allocation: flags.allocation }),
    ...(Object.values(limits).some((limit) => limit !== undefined) && { limits }),
    ...(flags.limits && { segmentLimits: await files.records<SegmentLimit>(flags.limits, TABLE) }),
  };
}
