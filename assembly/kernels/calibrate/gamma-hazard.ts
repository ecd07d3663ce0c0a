import { Message } from "../../bridge/message";

/** Masala's Table 2: the gamma law with the mean `-log(1 - pd)`, and a deviation of `volatility` times that. */
export function gammaHazard(input: Message): Message {
  const mean = -Math.log1p(-input.number("pd"));
  const volatility = input.number("volatility");
  const shape = 1 / (volatility * volatility);
  return new Message()
    .withNumber("mean", mean)
    .withNumber("deviation", volatility * mean)
    .withNumber("shape", shape)
    .withNumber("rate", shape / mean);
}
