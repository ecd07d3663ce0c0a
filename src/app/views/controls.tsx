// The page's controls. Each has a label, and takes no entry that it does not pass on.
import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";

interface Labelled {
  label: string;
  hint?: ComponentChildren;
  /** A message asks for it. */
  isAsked?: boolean;
}

type Options = readonly (readonly [value: string, text: string])[];

export const optionsOf = (options: Options) =>
  options.map(([value, text]) => (
    <option key={value} value={value}>
      {text}
    </option>
  ));

function Field(props: Labelled & { id: string; beside?: ComponentChildren; children: ComponentChildren }) {
  return (
    <div class={props.isAsked ? "field asked" : "field"}>
      <label for={props.id}>{props.label}</label>
      {props.beside}
      {props.children}
      {props.hint && (
        <p class="note" id={`${props.id}-hint`}>
          {props.hint}
        </p>
      )}
    </div>
  );
}

export function Select(props: Labelled & { value: string; options: Options; onChange(value: string): void }) {
  const id = useId();
  const { value, options } = props;
  // A job may have given a value that the menu does not offer.
  const all: Options = options.some(([own]) => own === value) ? options : [...options, [value, value]];
  return (
    <Field {...props} id={id}>
      <select id={id} value={value} onChange={(event) => props.onChange(event.currentTarget.value)}>
        {optionsOf(all)}
      </select>
    </Field>
  );
}

interface Stops {
  stops: readonly number[];
  show(value: number): string;
  onChange(value: number): void;
}

/** A value between the stops becomes one of them, so the slider never shows another than the one in force. */
function Range({
  stops,
  value,
  show,
  onChange,
  ...names
}: Stops & { value?: number; id?: string; "aria-label"?: string }) {
  const [extra, setExtra] = useState<number>();
  if (value !== undefined && value !== extra && !stops.includes(value)) setExtra(value);
  const all = [...new Set([...stops, extra ?? stops[0], value ?? stops[0]])].sort((a, b) => a - b);
  const place = value === undefined ? 0 : all.indexOf(value);
  return (
    <input
      {...names}
      type="range"
      class={value === undefined ? "unset" : undefined}
      style={{ "--filled": `${(100 * place) / (all.length - 1)}%` }}
      min={0}
      max={all.length - 1}
      value={place}
      aria-valuetext={value === undefined ? "Not given" : show(value)}
      onInput={(event) => onChange(all[event.currentTarget.valueAsNumber])}
      onClick={(event) => value === undefined && onChange(all[event.currentTarget.valueAsNumber])}
    />
  );
}

export function Slider({ label, hint, ...range }: Labelled & Stops & { value: number }) {
  const id = useId();
  const beside = (
    <span class="value" aria-hidden="true">
      {range.show(range.value)}
    </span>
  );
  return (
    <Field {...{ id, label, hint, beside }}>
      <Range {...range} id={id} />
    </Field>
  );
}

interface NumberKind {
  /** The value is the typed number over 10 to this power. */
  power: 0 | 2;
  least: number;
  most: number;
  isWhole?: boolean;
  suffix?: string;
  wanted: string;
}

export const PERCENT: NumberKind = {
  power: 2,
  least: 0,
  most: 1,
  suffix: "%",
  wanted: "a number from 0 to 100",
};
export const RATE: NumberKind = { ...PERCENT, least: -0.1, wanted: "a number from -10 to 100" };
export const AMOUNT: NumberKind = {
  power: 0,
  least: 1e-9,
  most: 1e30,
  wanted: "an amount such as 2,500,000",
};
export const YEARS: NumberKind = {
  power: 0,
  least: 1,
  most: 50,
  isWhole: true,
  wanted: "whole years, from 1 to 50",
};

/** In a percentage a comma is a decimal mark, and in an amount it parts thousands. */
function parsed(text: string, { power, least, most, isWhole }: NumberKind): number | undefined {
  const bare = text.replace(/\s/g, "");
  const plain = power > 0 ? bare.replace(/%$/, "").replace(",", ".") : bare.replace(/,(?=\d{3}(\D|$))/g, "");
  const value = /^-?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(`${plain}e-${power}`) : NaN;
  return value >= least && value <= most && (!isWhole || Number.isInteger(value)) ? value : undefined;
}

const written = (value: number | undefined, { power }: NumberKind) =>
  value === undefined
    ? ""
    : (power > 0 ? 100 * value : value).toLocaleString("en-US", {
        maximumSignificantDigits: 12,
        useGrouping: power === 0,
      });

/** A wrong entry is marked, and leaves no value: figures never rest on an earlier one. With `stops`, it has a slider too. */
export function NumberField(
  props: Labelled & {
    kind: NumberKind;
    value: number | undefined;
    stops?: readonly number[];
    placeholder?: string;
    onChange(value: number | undefined): void;
  },
) {
  const { kind, value, stops, onChange } = props;
  const id = useId();
  const [typed, setTyped] = useState<string>();
  const text = typed !== undefined && parsed(typed, kind) === value ? typed : written(value, kind);
  const isWrong = text.trim() !== "" && value === undefined;
  const hint = isWrong ? <span class="wrong">Not used: write {kind.wanted}.</span> : props.hint;
  return (
    <Field {...props} id={id} hint={hint}>
      <span class={stops ? "entry with-slider" : "entry"}>
        {stops && (
          <Range
            {...{ stops, value, onChange }}
            aria-label={`${props.label}, slider`}
            show={(value) => written(value, kind) + (kind.suffix ?? "")}
          />
        )}
        <span class="typed" data-suffix={kind.suffix}>
          <input
            id={id}
            type="text"
            inputMode="decimal"
            autocomplete="off"
            placeholder={props.placeholder}
            value={text}
            aria-invalid={isWrong}
            aria-describedby={hint ? `${id}-hint` : undefined}
            onInput={({ currentTarget }) => {
              setTyped(currentTarget.value);
              onChange(parsed(currentTarget.value, kind));
            }}
          />
        </span>
      </span>
    </Field>
  );
}

/** For text that means nothing until it is whole. It is passed on with Enter, or when the field is left. */
export function TextField(
  props: Labelled & { value: string; placeholder?: string; onChange(value: string): void },
) {
  const id = useId();
  const [typed, setTyped] = useState<string>();
  return (
    <Field {...props} id={id} hint={typed === undefined ? props.hint : "Press Enter to apply it."}>
      <input
        id={id}
        type="text"
        autocomplete="off"
        placeholder={props.placeholder}
        value={typed ?? props.value}
        onInput={({ currentTarget }) =>
          setTyped(currentTarget.value === props.value ? undefined : currentTarget.value)
        }
        onChange={({ currentTarget }) => {
          setTyped(undefined);
          props.onChange(currentTarget.value.trim());
        }}
      />
    </Field>
  );
}

export function FileButton(props: {
  class?: string;
  children: ComponentChildren;
  onFiles(files: File[]): void;
}) {
  return (
    <label class={`file ${props.class ?? "button"}`}>
      <input
        type="file"
        class="unseen"
        multiple
        onChange={({ currentTarget }) => {
          props.onFiles([...currentTarget.files!]);
          // So that a mended file of the same name can be chosen again.
          currentTarget.value = "";
        }}
      />
      {props.children}
    </label>
  );
}

export function Card(props: {
  title: string;
  class?: string;
  action?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <section class={`card ${props.class ?? ""}`} aria-label={props.title}>
      <header>
        <h2>{props.title}</h2>
        {props.action}
      </header>
      {props.children}
    </section>
  );
}
