import {
  Convolution,
  ConvolutionContributionsTask,
} from "../../../assembly/analytic/convolution/convolution";
import { IntegralSums, NodeRange } from "../../../assembly/analytic/integration/integrand";
import { F64s, f64s, i32s } from "../../../assembly/bridge/arrays";
import { Message } from "../../../assembly/bridge/message";
import { identity } from "../../../assembly/bridge/sort";
import { ModelSetup } from "../../../assembly/model/setup";

/** One state of the convolution kernel, with the outcomes that the test gives. */
class GivenState extends Convolution {
  protected integrate(_nodes: NodeRange, length: i32): IntegralSums {
    const sums = f64s(length);
    this.add(1, sums);
    return { sums };
  }
}

/** A pool of each size, unlike the others, on one factor. */
function poolsOf(count: F64s): ModelSetup {
  const half = f64s(count.length).fill(0.5);
  const one = f64s(1).fill(1);
  return {
    names: { pd: half, rho: half, count, loadingVector: i32s(count.length), intensity: null },
    rows: { name: identity(count.length), ead: count, lgd: half, lowestLgd: half, highestLgd: half },
    factorLoadings: { start: identity(2), factor: i32s(1), weight: one },
    factors: { rank: 1, root: one },
    stress: null,
    dependence: { copula: { mixing: null }, logit: null, gammaSectors: null },
    randomLgd: null,
    lgdGrid: null,
    migration: null,
    contagion: null,
  };
}

export function call(name: string, input: Message): Message {
  const state = new GivenState(poolsOf(input.doubles("count")));
  state.outcomes.width = input.integer("width");
  state.outcomes.loss = input.doubles("loss");
  state.outcomes.probability = input.doubles("probability");
  const task: ConvolutionContributionsTask = {
    nodes: {
      rule: { line: null, grid: null, quasiRandom: null },
      part: 0,
      parts: 1,
      from: 0,
      to: 1,
      isByNode: false,
    },
    lattice: { unit: 1, bottom: input.number("bottom"), top: input.number("top"), isRounded: true },
    order: input.integers("order"),
    allowance: 1e-18,
    valueAtRisk: input.integer("valueAtRisk"),
    countsDefaults: false,
  };
  const integral = name == "distribution" ? state.distribution(task) : state.contributions(task);
  return new Message().withDoubles("sums", integral.sums);
}
