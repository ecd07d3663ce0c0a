import { useId, useState } from "preact/hooks";
import { formatCount } from "../../format/numbers.js";
import { Field, Range, type Labelled } from "./controls.js";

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

function written(value: number | undefined, { power }: NumberKind): string {
  if (value === undefined) return "";
  if (power > 0) return String(Number((100 * value).toPrecision(12)));
  return Number.isSafeInteger(value) ? formatCount(value) : String(value);
}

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
