// The form, and the job that it stands for.
import { byId, element } from "./dom.js";
import { exactPercent } from "./format.js";

const LEVELS = [0.9, 0.95, 0.975, 0.99, 0.995, 0.999, 0.9995, 0.9997, 0.9999];
const DEGREES = [3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 50, 100];
const SHAPES = [0.5, 0.75, 1, 1.5, 2, 3, 5, 10, 20];

/** What a slider's position means, and how that is shown, where it is not the number itself. */
const SLIDERS = {
  level: { stops: LEVELS, show: exactPercent },
  df: { stops: DEGREES, show: String },
  alpha: { stops: SHAPES, show: String },
  covariance: { show: (value) => (value === 0 ? "0" : `−${value.toFixed(3)}`) },
};

const COPULAS = {
  gaussian: () => ({}),
  "student-t": () => ({ df: slider("df") }),
  nig: () => ({ alpha: slider("alpha"), delta: 1 }),
  logit: () => ({ volatility: slider("volatility") }),
};

const LGD_MODELS = {
  constant: () => ({}),
  index: () => ({ distribution: "beta", loading: slider("loading") }),
  "conditional-mean": () => ({ slope: slider("slope"), dispersion: 4 }),
  "default-depth": () => ({ covariance: -slider("covariance") }),
};

/** Columns of amounts, which make no useful groups. */
const MEASURED = ["ead", "pd", "lgd", "lgdSd", "lgdLoading", "rho", "count", "return", "coupon", "crisisPd"];
const USUAL_GROUPS = ["sector", "factor", "rating", "obligor", "id"];

export const form = byId("settings");
const fields = form.elements;

function slider(name) {
  const position = fields[name].valueAsNumber;
  return SLIDERS[name]?.stops?.[position] ?? position;
}

export function jobFor({ factors }) {
  const [copula, lgd, level] = [fields.copula.value, fields.lgd.value, slider("level")];
  return {
    model: {
      ...(factors.length > 1 && { factors: { names: factors, correlation: slider("correlation") } }),
      dependence: { type: copula, ...COPULAS[copula]() },
      lgd: { type: lgd, ...LGD_MODELS[lgd]() },
    },
    levels: [level],
    contributions: { by: fields.by.value },
    tolerance: Number(fields.tolerance.value),
  };
}

/** Offers what the book's columns allow. A book with `lgdSd` starts with the model that reads it. */
export function fitSettings({ columns, factors }) {
  const groups = [...new Set([...columns, "id"])].filter((name) => !MEASURED.includes(name));
  fields.by.replaceChildren(...groups.map((name) => element("option", { value: name }, name)));
  fields.by.value = USUAL_GROUPS.find((name) => groups.includes(name));

  const hasDeviations = columns.includes("lgdSd");
  const beta = fields.lgd.querySelector("[value=index]");
  beta.disabled = !hasDeviations;
  beta.textContent = hasDeviations ? "Beta, from lgd and lgdSd" : "Beta (needs a column lgdSd)";
  if (fields.lgd.value === (hasDeviations ? "constant" : "index"))
    fields.lgd.value = hasDeviations ? "index" : "constant";

  byId("correlation-field").hidden = factors.length < 2;
  byId("one-factor").hidden = factors.length >= 2;
  byId("factor-count").textContent = factors.length;
  showSettings();
}

/** Writes each slider's value beside it, and shows only the sliders of the chosen models. */
export function showSettings() {
  for (const input of form.querySelectorAll("[type=range]")) {
    const { show = (value) => value.toFixed(2) } = SLIDERS[input.id] ?? {};
    const text = show(slider(input.id));
    input.setAttribute("aria-valuetext", text);
    input.parentElement.querySelector(".value").textContent = text;
  }
  for (const part of form.querySelectorAll("[data-for]"))
    part.hidden = ![fields.copula.value, fields.lgd.value].includes(part.dataset.for);
}
