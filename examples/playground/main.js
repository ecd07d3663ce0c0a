import { ask } from "./ask.js";
import { byId, save } from "./dom.js";
import { count, rows } from "./format.js";
import { hideProblem, showProblem } from "./problem.js";
import { pointAtReading, readingForm, readOptions, resetReading } from "./reading.js";
import { showResults } from "./results.js";
import { sampleFile } from "./samples.js";
import { fitSettings, form, jobFor, showSettings } from "./settings.js";
import { showProgress, showStatus } from "./status.js";

/** A rough run comes first, so that the figures follow a slider. */
const DRAFT_TOLERANCE = 0.04;
/** A draft this young is left to finish: if every move cancelled it, a moving slider would show nothing. */
const DRAFT_MILLISECONDS = 700;

const CAVEATS = {
  outdated: "These figures are for earlier settings.",
  rough: "These figures are rough.",
  final: "",
};

/** How the figures on show stand to the form: a key of CAVEATS. */
let figures;
let file;
let book;
/** What is running: there is one thing at a time. */
let activity;

async function start(work) {
  activity?.controller.abort();
  const own = (activity = { controller: new AbortController() });
  const { signal } = own.controller;
  hideProblem();
  try {
    await work({ signal, onProgress: showProgress }, own);
  } catch (error) {
    if (signal.aborted) return;
    byId("results").hidden = true;
    showStatus("Stopped by a problem.", "failed");
    pointAtReading(error.message);
    showProblem(
      error,
      book ? `${file.name} cannot be analysed with these settings` : `${file.name} was not read`,
    );
  } finally {
    if (activity === own) activity = undefined;
  }
}

function open(chosen, isOwn = false) {
  file = chosen;
  resetReading(isOwn);
  read();
}

function read() {
  book = undefined;
  pointAtReading("");
  byId("results").hidden = true;
  byId("book").textContent = file.name;
  byId("download").disabled = true;
  start(async (options) => {
    showStatus(`Reading ${file.name}`, "running");
    book = { ...(await ask("read", { file, options: readOptions() }, options)), name: file.name };
    byId("book").textContent = `${book.name}, ${rows(book.size)}`;
    byId("download").disabled = false;
    fitSettings(book);
    calculate();
  });
}

/** Figures that are not those of the form fade, so that nobody takes them for its answer. */
function markFigures(standing) {
  figures = standing;
  document.body.classList.toggle("outdated", standing === "outdated");
}

function calculate() {
  markFigures("outdated");
  start(async (options, own) => {
    const job = jobFor(book);
    showStatus("Calculating", "running");
    own.draftSince = performance.now();
    showResults(await ask("analyze", { ...job, tolerance: DRAFT_TOLERANCE }, options), book);
    own.draftSince = undefined;
    if (own.isOvertaken) return calculate();
    markFigures("rough");

    showStatus("Refining these rough figures", "running");
    const analysis = await ask("analyze", job, options);
    showResults(analysis, book);
    markFigures("final");
    const effort = analysis.scenarios ? `, ${count(analysis.scenarios)} scenarios` : "";
    showStatus(`Done: ${analysis.method.replaceAll("-", " ")}${effort}.`, "done");
  });
}

function onSettings() {
  showSettings();
  if (!book) return;
  const running = activity;
  const patience = running?.draftSince + DRAFT_MILLISECONDS - performance.now();
  if (!(patience > 0)) return calculate();
  if (!running.isOvertaken) setTimeout(() => activity === running && calculate(), patience);
  running.isOvertaken = true;
}

function download() {
  start(async (options) => {
    showStatus("Writing the report", "running");
    const name = `${book.name.replace(/\.\w+$/, "")}-report.html`;
    save(await ask("report", jobFor(book), options), name);
    if (figures === "final") showStatus(`Saved ${name}.`, "done");
    else calculate();
  });
}

function cancel() {
  if (!activity) return;
  activity.controller.abort();
  activity = undefined;
  showStatus(`Cancelled. ${byId("results").hidden ? "" : CAVEATS[figures]}`, "cancelled");
}

function openOwn(chosen) {
  if (!chosen) return;
  byId("sample").value = "";
  open(chosen, true);
}

form.addEventListener("input", onSettings);
readingForm.addEventListener("submit", (event) => {
  event.preventDefault();
  read();
});
byId("download").addEventListener("click", download);
byId("stop").addEventListener("click", () => (activity ? cancel() : book ? calculate() : read()));
addEventListener("keydown", ({ key }) => key === "Escape" && cancel());

byId("sample").addEventListener("change", ({ target }) => open(sampleFile(target.value)));
byId("template").addEventListener("click", () => {
  const sample = sampleFile(byId("sample").value || "lender");
  save(sample, sample.name);
});
byId("file").addEventListener("change", ({ target }) => {
  openOwn(target.files[0]);
  target.value = ""; // Lets a mended file of the same name be chosen again.
});
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") openOwn(event.dataTransfer.files[0]);
  });
}

showSettings();
open(sampleFile(byId("sample").value));
