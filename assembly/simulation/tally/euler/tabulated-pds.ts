import { F64s, f64s, Records } from "../../../bridge/arrays";
import { interpolate, LinkTable } from "../../../model/link-table";
import { Model } from "../../../model/model";
import { ConditionalChances } from "./chances";
import { OutcomeList } from "./outcome-list";

/** A name's score in cells of the table, or its intensity itself under a linear link. */
@unmanaged
export class ScoreTerms {
  intercept: f64 = 0;
  slope: f64 = 0;
  loadingVector: i32 = 0;
  unused: i32 = 0;
}

/** In default mode, from a table of the link. */
export class TabulatedPds extends ConditionalChances {
  pds: LinkTable;
  /** By entry. */
  terms: Records<ScoreTerms>;
  /** For a link that is the score itself, the most that a PD can be; else 0. A table's cells are too coarse for it. */
  linearCap: f64;
  /** By vector of loadings. */
  private indices: F64s;

  constructor(model: Model, list: OutcomeList) {
    super(model, list);
    const pds = new LinkTable(model.link, false);
    this.pds = pds;
    this.terms = Records.zeroed<ScoreTerms>(list.size);
    this.linearCap = model.link.isLinear ? model.link.pd(Infinity) : 0;
    this.indices = f64s(model.factorLoadings.size);
    const unit = model.link.isLinear ? 1 : pds.cellsPerScore;
    for (let entry = 0; entry < list.size; entry++) {
      const name = list.eventAt[entry];
      this.terms.at(entry).intercept = unit * model.intercept[name];
      this.terms.at(entry).slope = unit * model.slope[name];
      this.terms.at(entry).loadingVector = model.loadingVector[name];
    }
  }

  protected fill(start: i32, end: i32): void {
    const state = this.model.state;
    const values = this.values;
    const indices = this.indices;
    const bounds = this.pds.bounds;
    const origin = this.pds.origin;
    const scale = state.scale;
    const cap = this.linearCap;
    const vectors = min(end - start, indices.length);
    for (let k = 0; k < vectors; k++) {
      const d = vectors == indices.length ? k : this.terms.at(start + k).loadingVector;
      indices[d] = this.model.factorLoadings.index(d, state.factors);
    }
    for (let entry = start; entry < end; entry++) {
      const terms = this.terms.at(entry);
      const score = terms.intercept * scale - terms.slope * indices[terms.loadingVector];
      values[entry] = cap == 0 ? interpolate(bounds, origin + score) : min(max(score, 0), cap);
    }
  }
}
