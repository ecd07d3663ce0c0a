/** Named numbers, arrays and strings: all that a kernel takes and gives, here or on another thread or machine. */
export type Message = Readonly<Record<string, Field>>;

export type Field = number | Float64Array | Int32Array | string;

/** Mirrored in assembly/bridge/message.ts. */
export const Kind = { number: 0, doubles: 1, integers: 2, text: 3 } as const;

export function kindOf(field: Field): number {
  if (typeof field === "object") return field.BYTES_PER_ELEMENT === 4 ? Kind.integers : Kind.doubles;
  return typeof field === "number" ? Kind.number : Kind.text;
}

/** Names a kernel in assembly/index.ts, and holds what it keeps for all its tasks. */
export interface KernelSetup {
  readonly kernel: string;
  readonly setup: Message;
}

/** The memory behind an answer's arrays, which a worker can hand over without a copy. */
export const buffersOf = (answer: Message) =>
  Object.values(answer).flatMap((field) => (typeof field === "object" ? (field.buffer as ArrayBuffer) : []));

export const arrayBytes = (message: Message) =>
  Object.values(message).reduce<number>(
    (bytes, field) => bytes + (typeof field === "object" ? field.byteLength : 0),
    0,
  );
