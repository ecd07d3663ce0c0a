// The bar that says what is running.
import { byId } from "./dom.js";
import { count } from "./format.js";

const stop = byId("stop");

/** One button cancels and runs again, so that the keyboard's focus is never lost. */
export function showStatus(text, state) {
  document.body.dataset.state = state;
  byId("status").textContent = text;
  byId("stage").textContent = "";
  byId("progress").value = state === "done" ? 1 : 0;
  stop.textContent = state === "running" ? "Cancel" : "Run again";
}

export function showProgress({ stage, fraction, scenarios }) {
  byId("progress").value = fraction;
  byId("stage").textContent = scenarios ? `· ${stage}, ${count(scenarios)} scenarios` : `· ${stage}`;
}
