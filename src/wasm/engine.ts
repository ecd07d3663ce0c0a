import type { Steps } from "../job/steps.js";
import { Kind, type Routines, type StepTaken } from "./boundary.js";
import type { Operation } from "./kernel.js";
import { flatten, kindOf, routineAnswer, type Field, type KernelSetup, type Message } from "./message.js";
import { explainMemory } from "./out-of-memory.js";
import { explainAddressSpace } from "./unsupported.js";

type Pointer = number;

/** The id of the class `String` in AssemblyScript's runtime, whose objects have their size just before them. */
const STRING = 2;

/** What that runtime, assembly/bridge/ and the generated dispatch export. */
type Exports = {
  memory: WebAssembly.Memory;
  __new(bytes: number, id: number): Pointer;
  mark(): Pointer;
  release(mark: Pointer): void;
  newMessage(): Pointer;
  reserveField(message: Pointer, name: Pointer, kind: number, length: number): Pointer;
  fieldCount(message: Pointer): number;
  fieldName(message: Pointer, index: number): Pointer;
  fieldKind(message: Pointer, index: number): number;
  fieldData(message: Pointer, index: number): Pointer;
  fieldBytes(message: Pointer, index: number): number;
  call(name: Pointer, input: Pointer): Pointer;
  prepare(name: Pointer, setup: Pointer): Pointer;
  run(kernel: Pointer, task: Pointer): Pointer;
};

type Signatures<Table> = Record<keyof Table, { input: object; output: unknown }>;

/** A kernel that has been set up, at the wire level: what workers and executors run. */
export type PreparedKernel = (task: Message) => Message;

/**
 * One instance of the kernels, with a linear memory of its own. Messages are copied in and out, so no view
 * outlives a call. Prepared kernels last as long as the engine; drop the engine to free them.
 */
export class Engine<Table extends Signatures<Table> = Routines> {
  readonly #wasm: Exports;
  readonly #prepared = new WeakMap<KernelSetup, PreparedKernel>();

  constructor(module: WebAssembly.Module) {
    const abort = (message: Pointer, file: Pointer, line: number) => {
      throw new Error(`abort: ${this.#textAt(message)} at ${this.#textAt(file)}:${line}`);
    };
    try {
      this.#wasm = new WebAssembly.Instance(module, { env: { abort } }).exports as Exports;
    } catch (error) {
      throw explainAddressSpace(error);
    }
  }

  call<Name extends keyof Table & string>(routine: Name, input: Table[Name]["input"]): Table[Name]["output"] {
    return routineAnswer(this.callWithMessage(routine, flatten(input))) as Table[Name]["output"];
  }

  /** Answers one task on this thread. */
  run<Task, Answer>({ kernel, encode, decode }: Operation<Task, Answer>, task: NoInfer<Task>): Answer {
    return decode(this.prepare(kernel)(encode(task)));
  }

  /** A set-up that is too long for one call. Its kernel is freed at the end, so it cannot be asked again. */
  *inSteps<Result>(kernel: {
    step: Operation<Record<string, never>, StepTaken>;
    result: Operation<Record<string, never>, Result>;
  }): Steps<Result> {
    const before = this.#wasm.mark();
    this.prepare(kernel.step.kernel);
    const after = this.#wasm.mark();
    yield 0;
    for (let isDone = 0; !isDone;) {
      const taken = this.run(kernel.step, {});
      isDone = taken.isDone;
      yield taken.cost;
    }
    const result = this.run(kernel.result, {});
    this.#prepared.delete(kernel.step.kernel);
    // The arena is a stack, and another kernel may have been set up between two steps.
    if (this.#wasm.mark() === after) this.#wasm.release(before);
    return result;
  }

  /** The wire level, for a worker that is handed a routine by name. All other callers use `call`. */
  callWithMessage(routine: string, input: Message): Message {
    return this.#exchange(input, (message) => this.#wasm.call(this.#newText(routine), message));
  }

  /** A set-up is prepared once, and known again by its identity. */
  prepare(kernel: KernelSetup): PreparedKernel {
    if (!this.#prepared.has(kernel)) this.#prepared.set(kernel, this.#construct(kernel));
    return this.#prepared.get(kernel)!;
  }

  #construct({ kernel, setup }: KernelSetup): PreparedKernel {
    const mark = this.#wasm.mark();
    try {
      const prepared = this.#wasm.prepare(this.#newText(kernel), this.#write(setup));
      return (task) => this.#exchange(task, (message) => this.#wasm.run(prepared, message));
    } catch (error) {
      this.#wasm.release(mark);
      throw explainMemory(error);
    }
  }

  #exchange(input: Message, work: (input: Pointer) => Pointer): Message {
    const mark = this.#wasm.mark();
    try {
      return this.#read(work(this.#write(input)));
    } catch (error) {
      throw explainMemory(error);
    } finally {
      this.#wasm.release(mark);
    }
  }

  #write(fields: Message): Pointer {
    const wasm = this.#wasm;
    const message = wasm.newMessage();
    for (const [name, value] of Object.entries(fields)) {
      const elements = elementsOf(value);
      const data = wasm.reserveField(message, this.#newText(name), kindOf(value), elements.length) >>> 0;
      const bytes = new Uint8Array(elements.buffer, elements.byteOffset, elements.byteLength);
      new Uint8Array(wasm.memory.buffer).set(bytes, data);
    }
    return message;
  }

  #read(message: Pointer): Message {
    const wasm = this.#wasm;
    const fields: Record<string, Field> = {};
    for (let index = 0; index < wasm.fieldCount(message); index++) {
      const data = wasm.fieldData(message, index) >>> 0;
      const bytes = wasm.memory.buffer.slice(data, data + wasm.fieldBytes(message, index));
      fields[this.#textAt(wasm.fieldName(message, index))] = decode(wasm.fieldKind(message, index), bytes);
    }
    return fields;
  }

  #newText(text: string): Pointer {
    const pointer = this.#wasm.__new(2 * text.length, STRING) >>> 0;
    const units = new Uint16Array(this.#wasm.memory.buffer, pointer, text.length);
    for (let at = 0; at < text.length; at++) units[at] = text.charCodeAt(at);
    return pointer;
  }

  /** For names and messages, which are short. */
  #textAt(pointer: Pointer): string {
    if (pointer === 0) return "";
    const { buffer } = this.#wasm.memory;
    const [bytes] = new Uint32Array(buffer, (pointer >>> 0) - 4, 1);
    return String.fromCharCode(...new Uint16Array(buffer, pointer >>> 0, bytes / 2));
  }
}

function elementsOf(value: Field): Float64Array | Int32Array | Uint16Array {
  if (typeof value === "number") return Float64Array.of(value);
  return typeof value === "string"
    ? Uint16Array.from(value.split(""), (letter) => letter.charCodeAt(0))
    : value;
}

/** Kernels answer with numbers and arrays only. */
function decode(kind: number, bytes: ArrayBuffer): Field {
  if (kind === Kind.Integers) return new Int32Array(bytes);
  return kind === Kind.Number ? new Float64Array(bytes)[0] : new Float64Array(bytes);
}
