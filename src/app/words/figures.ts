import { formatTick } from "../../format/numbers.js";

/** With up to six digits, and no trailing zeros. */
export const exactPercent = (share: number) => `${formatTick(share, -2)}%`;

export const ratio = (part: number, whole: number) => (whole === 0 ? 0 : part / whole);
