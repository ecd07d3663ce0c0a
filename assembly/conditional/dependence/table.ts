import { Message } from "../../bridge/message";
import { FactorRoot, StressedRoot } from "../state";
import { Dependence, Regimes } from "./dependence";
import { DiscreteMixing } from "./discrete-mixing";
import { GammaSectors } from "./gamma-sectors";
import { Gaussian } from "./gaussian";
import { InverseGaussianMixing } from "./inverse-gaussian";
import { Logit } from "./logit";
import { VarianceMixture } from "./variance-mixture";

/** By the messages of src/model/dependence/table.ts. */
export function dependenceOf(model: Message, regimes: Regimes): Dependence {
  const type = model.text("dependence");
  if (model.text("dependence") == "credit-risk-plus") return new GammaSectors(model);
  const root: FactorRoot = model.has("stressedRoot") ? new StressedRoot(model) : new FactorRoot(model);
  if (type == "gaussian") return new Gaussian(root);
  if (type == "logit") return new Logit(root, model.number("volatility"));
  if (type == "inverse-gaussian-mixture") {
    const mixing = new InverseGaussianMixing(
      model.number("lambda"),
      model.number("chi"),
      model.number("psi"),
    );
    return new VarianceMixture(root, mixing, regimes);
  }
  if (type == "discrete-mixture") {
    const mixing = new DiscreteMixing(model.doubles("regimeScales"), model.doubles("regimeWeights"));
    return new VarianceMixture(root, mixing, regimes);
  }
  throw new Error("no dependence named " + type);
}
