// The file's first lines and its bad ones, with menus over each column for its meaning and unit.
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { counted } from "../../format/numbers.js";
import type { Preview, Problem } from "../protocol.js";
import { entryOf } from "../state/files.js";
import { headerOf, meaningsOf, NO_MAPPING, withChoice, withConstant } from "../state/mapping.js";
import { steps } from "../state/settings.js";
import type { Desk } from "../state/use-desk.js";
import type { Workspace } from "../state/use-workspace.js";
import { exactPercent } from "../words/figures.js";
import { holdsRates, MEANINGS, UNITS, type Unit } from "../words/meanings.js";
import { CONSTANTS } from "../words/messages.js";
import { Card, optionsOf } from "./controls.js";
import { NumberField, PERCENT } from "./number-field.js";
import { Sheet } from "./problem.js";

/** What every book needs, and the columns that can each give it. */
const NEEDS = { Exposure: ["ead"], "PD or rating": ["pd", "rating"], LGD: ["lgd", "recovery"] };

interface Props {
  workspace: Workspace;
  desk: Desk;
  preview: Preview;
}

export function Columns({ workspace, desk, preview, children }: Props & { children: ComponentChildren }) {
  const { mapping, setMapping } = workspace;
  const meanings = meaningsOf(preview, mapping);
  const problem: Problem | undefined = desk.problem?.file ? undefined : desk.problem;
  const lines = new Map(
    [...preview.firstLines, ...(problem?.excerpt?.lines ?? [])].map((one) => [one.line, one]),
  );
  const offered = Object.entries(MEANINGS).filter(
    ([name, { isForModelFile }]) =>
      !isForModelFile || workspace.modelFiles.length > 0 || meanings.includes(name),
  );
  const isGiven = (name: string) => meanings.includes(name) || entryOf(desk.options.set, name) !== undefined;

  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const sheet = frame.current?.querySelector<HTMLElement>(".sheet");
    const cell = sheet?.querySelector("mark")?.parentElement;
    if (!sheet || !cell || sheet.contains(document.activeElement)) return;
    sheet.scrollLeft = cell.offsetLeft + cell.offsetWidth / 2 - sheet.clientWidth / 2;
  }, [problem]);

  function menus(index: number) {
    const [header, meaning] = [headerOf(preview, index), meanings[index]];
    const { name, unit, example } = preview.columns[index];
    const given = entryOf(desk.options.units, meaning);
    const choose = (choice: { meaning: string; unit?: Unit }) =>
      setMapping(withChoice(mapping, { header, ...choice }, meaning));
    return (
      <>
        <select
          class={meaning ? "meant" : undefined}
          aria-label={`Meaning of ${header}`}
          value={meaning}
          onChange={(event) => choose({ meaning: event.currentTarget.value })}
        >
          {optionsOf([["", "Only a label"], ...offered.map(([name, { label }]) => [name, label] as const)])}
        </select>
        {holdsRates(meaning) && (
          <select
            aria-label={`Unit of ${header}`}
            value={given ?? ""}
            onChange={(event) => choose({ meaning, unit: (event.currentTarget.value || undefined) as Unit })}
          >
            {optionsOf([
              ["", `Unit: ${unit && !given ? UNITS[unit].toLowerCase() : "automatic"}`],
              ...Object.entries(UNITS),
            ])}
          </select>
        )}
        {name === meaning && example !== undefined && (
          <p class="note">
            First: {holdsRates(meaning) ? exactPercent(example) : example.toLocaleString("en-US")}
          </p>
        )}
      </>
    );
  }

  const isMapped = Object.keys(desk.options).length > 0;
  const reset = isMapped && (
    <button type="button" class="link" onClick={() => setMapping(NO_MAPPING)}>
      Forget my choices for this file
    </button>
  );
  if (preview.columns.length === 0) return reset ? <p>{reset}</p> : null;
  return (
    <Card title="What each column means" action={reset}>
      <p>
        Say what a column holds in the menu over it. A book needs an exposure, a PD or a rating, and an LGD.
      </p>
      <ul class="needs" aria-label="What a book needs">
        {Object.entries(NEEDS).map(([need, names]) => (
          <li class={names.some(isGiven) ? "met" : undefined}>
            {need}
            {names.some(isGiven) ? <span class="unseen">: given</span> : " is missing"}
          </li>
        ))}
      </ul>
      <div ref={frame}>
        <Sheet
          label="The file’s first lines"
          headers={preview.columns.map(({ header }) => header)}
          lines={[...lines.values()].sort((a, b) => a.line - b.line)}
          places={problem?.places}
          above={menus}
          isDimmed={(index) => !meanings[index]}
        />
      </div>
      <p class="note">
        {lines.size} of {counted(preview.size, "row")}. A label can make segments.
      </p>
      {children}
      <Constants {...{ workspace, desk, meanings }} />
    </Card>
  );
}

/** For what the file has no column of. */
function Constants({ workspace, desk, meanings }: Omit<Props, "preview"> & { meanings: string[] }) {
  const { set = {} } = desk.options;
  const lacks = (...names: string[]) => !names.some((name) => meanings.includes(name));
  const fields = [
    lacks("pd", "rating") && { name: "pd", stops: steps(0.005, 0.2, 0.005) },
    lacks("lgd", "recovery") && { name: "lgd", stops: steps(0.05, 1, 0.05) },
    lacks("rho") && {
      name: "rho",
      stops: steps(0, 0.6, 0.01),
      hint: "If empty, it follows Basel’s formula.",
    },
  ].filter((field) => field !== false);
  // A job may have set any column, to any text.
  const others = Object.entries(set).filter(
    ([name, value]) => typeof value !== "number" || !fields.some((field) => field.name === name),
  );
  const change = (name: string, value?: number) =>
    workspace.setMapping(withConstant(workspace.mapping, name, value));
  if (fields.length + others.length === 0) return null;
  return (
    <fieldset>
      <legend>{CONSTANTS}, where the file has no column</legend>
      <div class="fields">
        {fields.map(({ name, ...rest }) => (
          <NumberField
            key={name}
            {...rest}
            label={MEANINGS[name].label}
            kind={PERCENT}
            value={typeof set[name] === "number" ? set[name] : undefined}
            onChange={(value) => change(name, value)}
          />
        ))}
        {others.map(([name, value]) => (
          <p key={name} class="field">
            {entryOf(MEANINGS, name)?.label ?? name} is {value}.{" "}
            <button type="button" class="link" onClick={() => change(name)}>
              Remove
            </button>
          </p>
        ))}
      </div>
    </fieldset>
  );
}
