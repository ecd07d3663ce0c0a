import { MeanLgds } from "../../../model/lgd/mean-lgds";
import { Model } from "../../../model/model";
import { Valuation } from "../../value/valuation";
import { Bulk } from "./bulk";
import { ConditionalChances } from "./chances";
import { GradeBulk, GradeChances } from "./grade-chances";
import { OutcomeList } from "./outcome-list";
import { ProjectedBulk } from "./projected-bulk";
import { TabulatedPds } from "./tabulated-pds";

export function chancesOf(model: Model, list: OutcomeList): ConditionalChances {
  if (model.events.isDefaultMode) return new TabulatedPds(model, list);
  return new GradeChances(model, list);
}

/** `chances` are what `chancesOf` gave for the list. */
export function bulkOf(
  valuation: Valuation,
  list: OutcomeList,
  from: i32,
  means: MeanLgds | null,
  chances: ConditionalChances,
): Bulk {
  if (valuation.model.events.isDefaultMode)
    return new ProjectedBulk(valuation, list, from, means, changetype<TabulatedPds>(chances));
  return new GradeBulk(valuation, list, from, means, changetype<GradeChances>(chances));
}
