import { ModelSetup } from "../setup";
import { FactorRoot } from "../state";
import { Dependence, Regimes } from "./dependence";
import { DiscreteMixing, DiscreteMixingSetup } from "./discrete-mixing";
import { GammaSectors, GammaSectorsSetup } from "./gamma-sectors";
import { Gaussian } from "./gaussian";
import { InverseGaussianMixing, InverseGaussianSetup } from "./inverse-gaussian";
import { Logit, LogitSetup } from "./logit";
import { Mixing } from "./mixing";
import { VarianceMixture } from "./variance-mixture";

/** How defaults depend on each other. @oneOf */
export interface DependenceSetup {
  copula: CopulaSetup | null;
  logit: LogitSetup | null;
  gammaSectors: GammaSectorsSetup | null;
}

export interface CopulaSetup {
  /** Absent for the Gaussian copula. */
  mixing: MixingSetup | null;
}

/** The law of the variance in a normal variance mixture. @oneOf */
export interface MixingSetup {
  inverseGaussian: InverseGaussianSetup | null;
  discrete: DiscreteMixingSetup | null;
}

export function dependenceOf(setup: ModelSetup, regimes: Regimes): Dependence {
  const dependence = setup.dependence;
  if (dependence.gammaSectors) return new GammaSectors(dependence.gammaSectors!);
  const stress = setup.stress;
  const root = new FactorRoot(stress ? stress.root : setup.factors.root, setup.factors.rank);
  if (dependence.logit) return new Logit(root, dependence.logit!.volatility);
  const mixing = dependence.copula!.mixing;
  if (mixing) return new VarianceMixture(root, mixingOf(mixing), regimes);
  return new Gaussian(root);
}

export function mixingOf(setup: MixingSetup): Mixing {
  const law = setup.inverseGaussian;
  if (law) return new InverseGaussianMixing(law.lambda, law.chi, law.psi);
  return new DiscreteMixing(setup.discrete!.scales, setup.discrete!.weights);
}
