// credit-tail/calibrate. docs/calibration.md describes it.
export { fitLgdLaw } from "./lgd-law.js";
