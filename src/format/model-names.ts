// What the app, the report and a workbook call the parts of a model.

export const COPULA_NAMES: Record<string, string> = {
  gaussian: "Gaussian",
  "student-t": "Student t",
  nig: "Normal inverse Gaussian",
  logit: "Logit link",
  "credit-risk-plus": "CreditRisk+",
};

export const LGD_MODEL_NAMES: Record<string, string> = {
  constant: "Constant",
  index: "Beta, tied to the economy",
  "conditional-mean": "Mean follows the economy",
  "default-depth": "Deeper defaults lose more",
};

/** By a key of the model or of one of its parts. */
export const SETTING_NAMES: Record<string, string> = {
  df: "Degrees of freedom",
  alpha: "Alpha",
  volatility: "Volatility",
  loading: "Loading on the economy",
  slope: "Slope",
  covariance: "Covariance with depth",
  pdByRating: "PDs by rating",
};
