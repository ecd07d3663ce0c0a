import { clear, F64s, f64s } from "../../bridge/arrays";
import { Regimes } from "../../model/dependence/dependence";
import { Model } from "../../model/model";
import { Outcomes } from "../../model/outcomes";
import { ModelSetup } from "../../model/setup";
import { MOMENT_COLUMNS, SectorTables, TabulatedOutcomes } from "../tables/sector-tables";
import { bend } from "./edge";
import { ruleOf, RuleSetup } from "./rules";

/** The nodes from `from` up to `to` of some parts of a rule. The answer has each part's sums in turn. */
export interface NodeRange {
  rule: RuleSetup;
  part: i32;
  parts: i32;
  from: i32;
  to: i32;
  /** Asks for each node, as the rule gave it, and then its own sums, in place of the total. */
  isByNode: bool;
}

export interface IntegrationTask {
  nodes: NodeRange;
}

export interface IntegralSums {
  sums: F64s;
}

/**
 * A kernel that integrates a list of numbers over the systematic state. Given the state, obligors are independent, so a
 * method only says how to `add` one state. src/methods/integration/integrator.ts chooses the rule.
 */
export abstract class Integrand {
  outcomes: Outcomes;
  /** If the set-up has them. They stand for the names that `outcomes` lacks, and follow it into each state. */
  tables: SectorTables | null = null;

  constructor(setup: ModelSetup) {
    const model = new Model(setup, Regimes.Apart);
    const tabulated = setup.tables ? new TabulatedOutcomes(model, setup) : null;
    this.outcomes = tabulated ? tabulated : new Outcomes(model);
    if (tabulated) this.tables = tabulated.tables;
  }

  /** Adds `weight` times the integrand, in the state that `outcomes` has entered. */
  protected abstract add(weight: f64, sums: F64s): void;

  /** How many sums it takes to weigh each obligor's conditional moments: one a class, or else a table's. */
  protected get momentSums(): i32 {
    const tables = this.tables;
    return tables ? MOMENT_COLUMNS * tables.rows : this.outcomes.size;
  }

  /** An operation sets up what `add` needs, and then calls this with the number of its sums. */
  protected integrate(nodes: NodeRange, length: i32): IntegralSums {
    const dimension = this.outcomes.model.dimension;
    const edge = nodes.rule.quasiRandom ? nodes.rule.quasiRandom!.edge : null;
    const node = f64s(dimension);
    const bent = f64s(dimension);
    const normals = edge ? f64s(dimension) : node;
    const sums = f64s(length);
    const isSingle = nodes.parts == 1 && !nodes.isByNode;
    const partLength = nodes.isByNode ? (nodes.to - nodes.from) * (dimension + length) : length;
    const answer = isSingle ? sums : f64s(nodes.parts * partLength);
    for (let part = 0; part < nodes.parts; part++) {
      const rule = ruleOf(nodes.rule, nodes.part + part, dimension);
      for (let index = nodes.from, to = nodes.to; index < to; index++) {
        const weight = rule.node(index, node);
        if (weight == 0) continue;
        this.visit(normals, edge ? weight * bend(edge, node, bent, normals) : weight, sums);
        if (!nodes.isByNode) continue;
        const at = part * partLength + (index - nodes.from) * (dimension + length);
        moveTo(answer, at, node);
        moveTo(answer, at + dimension, sums);
      }
      if (!isSingle && !nodes.isByNode) moveTo(answer, part * length, sums);
    }
    return { sums: answer };
  }

  private visit(normals: F64s, weight: f64, sums: F64s): void {
    const dependence = this.outcomes.model.dependence;
    for (let regime = 0; regime < dependence.regimeWeights.length; regime++) {
      dependence.regime = regime;
      this.outcomes.enter(normals);
      this.add(weight * dependence.regimeWeights[regime], sums);
    }
    dependence.regime = 0;
  }
}

/** Leaves `values` at 0. */
function moveTo(target: F64s, start: i32, values: F64s): void {
  for (let i = 0; i < values.length; i++) target[start + i] = values[i];
  clear(values);
}
