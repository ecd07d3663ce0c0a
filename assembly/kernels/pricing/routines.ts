import { Message } from "../../bridge/message";
import { discountFactors, survivalProbabilities } from "./curves";
import { exposureLaw, shockGrid, simulateExposure } from "./exposure";
import { bondValues, fraValues, marketQuotes, optionValues } from "./positions";

/** The routines of credit-tail/pricing. */
export function pricing(input: Message): Message {
  const name = input.text("routine");
  if (name == "discountFactors") return discountFactors(input);
  if (name == "survivalProbabilities") return survivalProbabilities(input);
  if (name == "marketQuotes") return marketQuotes(input);
  if (name == "optionValues") return optionValues(input);
  if (name == "fraValues") return fraValues(input);
  if (name == "bondValues") return bondValues(input);
  if (name == "shockGrid") return shockGrid(input);
  if (name == "exposureLaw") return exposureLaw(input);
  if (name == "simulateExposure") return simulateExposure(input);
  throw new Error("no pricing routine named " + name);
}
