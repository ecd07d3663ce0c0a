import { byId } from "./dom.js";
export const hideProblem = () => (byId("problem").hidden = true);
export function showProblem(error) {
  byId("problem").hidden = false;
  byId("problem").textContent = error.message;
}
