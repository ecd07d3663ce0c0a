import { F64s, f64s } from "../bridge/arrays";

const NODES = 9;
const CELLS_PER_UNIT = 2;
const TOLERANCE = 1e-10;

enum Cell {
  Untouched,
  Fitted,
  Rough,
}

/**
 * A costly function, replaced by a polynomial in each cell of width 1/2 when it is first needed there. A cell whose
 * polynomial misses by more than 1e-10, and any point beyond `reach`, keeps the function itself. Only the constructor
 * allocates, and no value depends on the order of the calls.
 */
export abstract class SmoothMap {
  private cells: StaticArray<u8>;
  /** Chebyshev coefficients, `NODES` a cell. */
  private coefficients: F64s;

  constructor(private reach: i32) {
    this.cells = new StaticArray<u8>(2 * reach * CELLS_PER_UNIT);
    this.coefficients = f64s(2 * reach * CELLS_PER_UNIT * NODES);
  }

  protected abstract exact(x: f64): f64;

  at(x: f64): f64 {
    const position = (x + this.reach) * CELLS_PER_UNIT;
    if (!(position >= 0 && position < this.cells.length)) return this.exact(x);
    const cell = <i32>position;
    if (this.cells[cell] == Cell.Untouched) this.fit(cell);
    return this.cells[cell] == Cell.Fitted ? this.polynomial(cell, 2 * (position - cell) - 1) : this.exact(x);
  }

  /** Clenshaw's recurrence, for `across` from -1 to 1. */
  @inline
  private polynomial(cell: i32, across: f64): f64 {
    let next = 0.0;
    let afterNext = 0.0;
    for (let k = NODES - 1; k > 0; k--) {
      const term = this.coefficients[cell * NODES + k] - afterNext + 2 * across * next;
      afterNext = next;
      next = term;
    }
    return this.coefficients[cell * NODES] / 2 - afterNext + across * next;
  }

  private fit(cell: i32): void {
    for (let node = 0; node < NODES; node++) {
      const across = Math.cos((Math.PI * (node + 0.5)) / NODES);
      const value = (2 * this.exactIn(cell, across)) / NODES;
      for (let k = 0, now = 1.0, before = across; k < NODES; k++) {
        this.coefficients[cell * NODES + k] += value * now;
        const next = 2 * across * now - before;
        before = now;
        now = next;
      }
    }
    // The error of such a polynomial is largest at its ends.
    const error = max(
      abs(this.polynomial(cell, -1) - this.exactIn(cell, -1)),
      abs(this.polynomial(cell, 1) - this.exactIn(cell, 1)),
    );
    this.cells[cell] = <u8>(error <= TOLERANCE ? Cell.Fitted : Cell.Rough);
  }

  private exactIn(cell: i32, across: f64): f64 {
    return this.exact((cell + (across + 1) / 2) / CELLS_PER_UNIT - this.reach);
  }
}
