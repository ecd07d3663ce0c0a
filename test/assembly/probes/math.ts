import { F64s, loadPair, storePair } from "../../../assembly/bridge/arrays";
import { Message } from "../../../assembly/bridge/message";
import { expm1Pair, expPair, log1pPair, logPair } from "../../../assembly/math/elementary";
import { logGamma, stirlingError } from "../../../assembly/math/log-gamma";
import {
  logNormalCdf,
  normalCdf,
  normalCdfPair,
  normalDensity,
  normalDensityPair,
  normalQuantile,
  normalQuantilePair,
} from "../../../assembly/math/normal";

function mapPairs(x: F64s, f: (x: v128) => v128): void {
  for (let i = 0; i < x.length; i += 2) storePair(x, i, f(loadPair(x, i)));
}

function mapEach(x: F64s, f: (x: f64) => f64): void {
  for (let i = 0; i < x.length; i++) x[i] = f(x[i]);
}

export function call(name: string, input: Message): Message {
  const x = input.doubles("x");
  if (name == "expPair") mapPairs(x, expPair);
  else if (name == "expm1Pair") mapPairs(x, expm1Pair);
  else if (name == "logPair") mapPairs(x, logPair);
  else if (name == "log1pPair") mapPairs(x, log1pPair);
  else if (name == "normalDensityPair") mapPairs(x, normalDensityPair);
  else if (name == "normalCdfPair") mapPairs(x, normalCdfPair);
  else if (name == "normalQuantilePair") mapPairs(x, normalQuantilePair);
  else if (name == "normalDensity") mapEach(x, normalDensity);
  else if (name == "normalCdf") mapEach(x, normalCdf);
  else if (name == "normalQuantile") mapEach(x, normalQuantile);
  else if (name == "logNormalCdf") mapEach(x, logNormalCdf);
  else if (name == "logGamma") mapEach(x, logGamma);
  else if (name == "stirlingError") mapEach(x, stirlingError);
  else throw new Error("no probe named " + name);
  return new Message().withDoubles("values", x);
}
