import { SAMPLES } from "../state/samples.js";
import type { Workspace } from "../state/use-workspace.js";
import { FileButton } from "./controls.js";

export function Welcome({ workspace }: { workspace: Workspace }) {
  const { lastFile, modelFiles } = workspace;
  return (
    <main class="welcome">
      <h2>How much can a loan book lose in a bad year?</h2>
      <p class="lede">
        See its value at risk, expected shortfall and capital, which borrowers are to blame, and what a change
        would do. It is all worked out in this page, so the book never leaves your computer.
      </p>
      <FileButton class="drop" onFiles={workspace.openFiles}>
        <strong>Choose a loan book, or drop it here</strong>
        <span>CSV, Excel, OpenDocument, Parquet or JSON, with your own headers; or a saved job.</span>
        <span>Each loan needs an exposure, a PD or a rating, and an LGD.</span>
      </FileButton>
      {lastFile && (
        <p class="note">
          The page keeps no book. Choose <b>{lastFile}</b> again, and its columns and your settings are as you
          left them.
        </p>
      )}
      {modelFiles.length > 0 && (
        <p class="note">Model files: {modelFiles.map(({ name }) => name).join(", ")}.</p>
      )}
      <h3>Or try an invented book</h3>
      <ul class="samples">
        {SAMPLES.map(({ id, title, about }) => (
          <li key={id}>
            <button type="button" onClick={() => workspace.openSample(id)}>
              <strong>{title}</strong>
              <span>{about}</span>
            </button>
          </li>
        ))}
      </ul>
    </main>
  );
}
