import { render } from "preact";
import { App } from "./app.js";
import { startWorker } from "./state/ask.js";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/status-bar.css";
import "./styles/layout.css";
import "./styles/book.css";
import "./styles/chart.css";
import "./styles/figures.css";

// scripts/app.mjs puts the worker's program into the page, as a JSON string.
startWorker(JSON.parse(document.getElementById("worker")!.textContent!));
render(<App />, document.getElementById("app")!);
