// The book, the model's controls, and the files that stand in for them.
import { useState } from "preact/hooks";
import { COPULA_NAMES, LGD_MODEL_NAMES, SETTING_NAMES } from "../../format/model-names.js";
import { counted, formatLevel } from "../../format/numbers.js";
import type { ModelFile } from "../protocol.js";
import { save } from "../state/files.js";
import { SAMPLES } from "../state/samples.js";
import { COPULAS, LGD_MODELS, slidingFactors, steps, type Variant } from "../state/settings.js";
import type { Desk } from "../state/use-desk.js";
import type { Workspace } from "../state/use-workspace.js";
import { exactPercent } from "../words/figures.js";
import { FileButton, optionsOf, Select, Slider } from "./controls.js";

const LEVELS = [0.9, 0.95, 0.975, 0.99, 0.995, 0.999, 0.9995, 0.9997, 0.9999];
const TOLERANCES = [0.02, 0.005, 0.001, 0.0002];

const FILE_KINDS: Record<ModelFile["kind"], string> = {
  model: "Model",
  correlation: "Correlations of factors",
  transitions: "Transition matrix",
  pdByRating: "PDs by rating",
  protection: "Protection",
  exchangeRates: "Exchange rates",
  aliases: "Aliases of asset classes",
  unused: "Not in use",
};

interface Props {
  workspace: Workspace;
  desk: Desk;
}

export function Sidebar({ workspace, desk }: Props) {
  const file = workspace.file!;
  // On a phone the model starts folded, so that the figures are near.
  const [isOpen, setOpen] = useState(() => matchMedia("(min-width: 901px)").matches);
  return (
    <aside aria-label="Book and model">
      <section>
        <h2>Book</h2>
        <p class="book-name">
          <b>{file.name}</b>
          {desk.book && <span>{counted(desk.book.size, "row")}</span>}
        </p>
        <div class="pair">
          <FileButton onFiles={(files) => workspace.openFiles(files, "book")}>Choose a file</FileButton>
          <select
            aria-label="Invented sample"
            value={file.sample ?? ""}
            onChange={(event) => workspace.openSample(event.currentTarget.value)}
          >
            <option value="" hidden disabled>
              Or a sample
            </option>
            {optionsOf(SAMPLES.map(({ id, title }) => [id, title]))}
          </select>
        </div>
        {file.sample && (
          <p class="note">
            This book is invented.{" "}
            <button type="button" class="link" onClick={() => save(file.contents, file.name)}>
              Save it as a template
            </button>
          </p>
        )}
      </section>
      <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
        <summary>
          <h2>Model</h2>
        </summary>
        <ModelControls workspace={workspace} desk={desk} />
        <ModelFiles workspace={workspace} desk={desk} />
        <p class="note memory">
          {workspace.isRemembered
            ? "This browser keeps the settings and model files, but no book. "
            : "This browser cannot store the settings, so a reload will lose them. Save the job to keep them. "}
          <button type="button" class="link" onClick={workspace.forget}>
            Forget them
          </button>
        </p>
      </details>
    </aside>
  );
}

function ModelControls({ workspace: { settings, change }, desk: { book, files } }: Props) {
  const { dependence, lgd, factors, assetCorrelation } = files?.sources ?? {};
  const sliding = book && files ? slidingFactors(book, files) : [];
  const correlationSource = sliding.length === 0 && (factors ?? assetCorrelation);
  const variantControls = (
    key: "copula" | "lgd",
    label: string,
    variants: Record<string, Variant>,
    names: Record<string, string>,
  ) => {
    const parameter = variants[settings[key]]?.parameter;
    return (
      <>
        <Select
          label={label}
          value={settings[key]}
          options={Object.keys(variants).map((type) => [type, names[type]])}
          onChange={(type) => change({ [key]: type })}
        />
        {parameter && (
          <Slider
            label={SETTING_NAMES[parameter.key]}
            hint={parameter.hint}
            stops={parameter.stops}
            value={settings[parameter.key]}
            show={String}
            onChange={(value) => change({ [parameter.key]: value })}
          />
        )}
      </>
    );
  };
  return (
    <>
      <Slider
        label="Confidence level"
        stops={LEVELS}
        value={settings.level}
        show={formatLevel}
        onChange={(level) => change({ level })}
      />
      {correlationSource ? (
        <FromFile label="Correlation of factors" file={correlationSource} />
      ) : sliding.length > 1 ? (
        <Slider
          label="Correlation of factors"
          hint={`Between any two of ${sliding.length} sector factors.`}
          stops={steps(0, 1, 0.05)}
          value={settings.correlation}
          show={(value) => value.toFixed(Math.max(2, String(value).length - 2))}
          onChange={(correlation) => change({ correlation })}
        />
      ) : (
        book &&
        files?.model.dependence?.type !== "credit-risk-plus" && (
          <p class="note field">
            All loans share one factor. To give each sector its own, choose “Sector factor” over a column.
          </p>
        )
      )}
      {dependence ? (
        <FromFile label="Copula" file={dependence} />
      ) : (
        variantControls("copula", "Copula", COPULAS, COPULA_NAMES)
      )}
      {lgd ? (
        <FromFile label="LGD model" file={lgd} />
      ) : (
        variantControls("lgd", "LGD model", LGD_MODELS, { book: "As in the book", ...LGD_MODEL_NAMES })
      )}
      <Select
        label="Precision"
        value={String(settings.tolerance)}
        options={[...new Set([...TOLERANCES, settings.tolerance])].map((tolerance) => [
          String(tolerance),
          `±${exactPercent(tolerance)} of expected shortfall`,
        ])}
        onChange={(tolerance) => change({ tolerance: Number(tolerance) })}
      />
    </>
  );
}

const FromFile = ({ label, file }: { label: string; file: string }) => (
  <p class="field from-file">
    <b>{label}</b>
    <span>From {file}</span>
  </p>
);

function ModelFiles({ workspace, desk }: Props) {
  const keysFrom = (name: string) =>
    Object.entries(desk.files?.sources ?? {}).flatMap(([key, source]) => (source === name ? [key] : []));
  return (
    <section class="model-files" aria-label="Model files">
      <h2>Model files</h2>
      <ul>
        {workspace.modelFiles.map((file) => (
          <li key={file.name} class={file.kind === "unused" ? "unused" : undefined}>
            <b>{file.name}</b>
            <button
              type="button"
              class="link"
              aria-label={`Remove ${file.name}`}
              onClick={() => workspace.removeModelFile(file.name)}
            >
              Remove
            </button>
            <select
              aria-label={`What ${file.name} holds`}
              value={file.kind}
              onChange={(event) =>
                workspace.setModelFile({ ...file, kind: event.currentTarget.value as ModelFile["kind"] })
              }
            >
              {optionsOf(Object.entries(FILE_KINDS))}
            </select>
            {file.kind === "model" && desk.files && (
              <p class="note">
                It gives: {keysFrom(file.name).join(", ") || "nothing that a table does not replace"}.
              </p>
            )}
          </li>
        ))}
      </ul>
      <FileButton onFiles={(files) => workspace.openFiles(files, "model")}>Add a model file</FileButton>
      <p class="note">A model in JSON, a correlation or transition matrix, PDs by rating, or protection.</p>
    </section>
  );
}
