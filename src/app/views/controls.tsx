// The page's controls. Each has a label, and takes no entry that it does not pass on.
import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";

export interface Labelled {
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

export function Field(
  props: Labelled & { id: string; beside?: ComponentChildren; children: ComponentChildren },
) {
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
export function Range({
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
