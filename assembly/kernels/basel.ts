import { f64s } from "../bridge/arrays";
import { Message } from "../bridge/message";

/** Basel's asset correlation for corporates: from 24% for the safest borrowers down to 12%. */
export function corporateCorrelation(pd: f64): f64 {
  const riskiness = Math.expm1(-50 * pd) / Math.expm1(-50);
  return 0.12 * riskiness + 0.24 * (1 - riskiness);
}

export function baselCorrelations(input: Message): Message {
  const pd = input.doubles("pd");
  const rho = f64s(pd.length);
  for (let i = 0; i < pd.length; i++) rho[i] = corporateCorrelation(pd[i]);
  return new Message().withDoubles("rho", rho);
}

export function baselCapital(_input: Message): Message {
  throw new Error("not built");
}
