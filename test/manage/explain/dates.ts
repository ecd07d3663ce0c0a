// Two invented dates of a book with whole losses, and the books between them, each written out.
import { lumpy } from "../books.js";

export const LEVEL = 0.995;

const changed = (rows, changes) => rows.map((row) => ({ ...row, ...changes[row.id] }));

const exits = lumpy.filter(({ id }) => id !== "loan");
const exposure = changed(exits, { pool: { count: 45 }, mid: { count: 6 }, giant: { ead: 30 } });
const pd = changed(exposure, { bond: { pd: 0.04 }, pool: { pd: 0.02 }, mid: { pd: 0.015 } });
const lgd = changed(pd, { giant: { lgd: 0.5 } });
const model = changed(lgd, { pool: { rho: 0.3 }, mid: { desk: "a" } });
const added = [...model, { id: "dock", ead: 9, pd: 0.02, lgd: 1, rho: 0.2, desk: "d" }].reverse();

/** The earlier book, and the book after each step. */
export const BOOKS = [lumpy, exits, exposure, pd, lgd, model, added];
export const before = { portfolio: lumpy, levels: [LEVEL] };
export const after = { portfolio: added, levels: [LEVEL] };
