import type { CapitalFigures } from "../manage/capital-types.js";
import type { ExplainedStep } from "../manage/explanation.js";

export const CAPITAL_STEPS: Record<CapitalFigures["steps"][0]["id"], string> = {
  parameters: "Own parameters",
  sectors: "Sectors",
  names: "Single names",
  contagion: "Contagion",
  protection: "Protection",
};

export const EXPLAINED_STEPS: Record<ExplainedStep["id"], string> = {
  exits: "Exits",
  exposure: "Exposures",
  pd: "PDs and ratings",
  lgd: "LGDs",
  model: "Model",
  new: "New loans",
};
