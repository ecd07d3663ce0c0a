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

type Views = { units: Uint16Array; integers: Int32Array; doubles: Float64Array };

type Signatures<Table> = Record<keyof Table, { input: object; output: unknown }>;

/** A kernel that has been set up, at the wire level: what workers and executors run. */
export type PreparedKernel = (task: Message) => Message;

/**
 * One instance of the kernels, with a linear memory of its own. Messages are copied in and out, so no view
 * outlives a call. Prepared kernels last as long as the engine; drop the engine to free them.
 */
export class Engine<Table extends Signatures<Table> = Routines> {
  readonly #wasm: Exports;
  #lastViews?: Views;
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
    for (const name in fields) {
      const value = fields[name];
      const length = typeof value === "number" ? 1 : value.length;
      const data = wasm.reserveField(message, this.#newText(name), kindOf(value), length) >>> 0;
      const { doubles, integers } = this.#views();
      if (typeof value === "number") doubles[data / 8] = value;
      else if (typeof value === "string") this.#putText(value, data);
      else if (kindOf(value) === Kind.Integers) integers.set(value, data / 4);
      else doubles.set(value, data / 8);
    }
    return message;
  }

  /** Kernels answer with numbers and arrays only. */
  #read(message: Pointer): Message {
    const wasm = this.#wasm;
    const { doubles, integers } = this.#views();
    const fields: Record<string, Field> = {};
    for (let index = 0, count = wasm.fieldCount(message); index < count; index++) {
      const kind = wasm.fieldKind(message, index);
      const [view, width] = kind === Kind.Integers ? [integers, 4] : [doubles, 8];
      const start = (wasm.fieldData(message, index) >>> 0) / width;
      const end = start + (wasm.fieldBytes(message, index) >>> 0) / width;
      fields[this.#textAt(wasm.fieldName(message, index))] =
        kind === Kind.Number ? view[start] : view.slice(start, end);
    }
    return fields;
  }

  /** Memory that grows leaves its old views empty. */
  #views(): Views {
    if (this.#lastViews?.units.length) return this.#lastViews;
    const { buffer } = this.#wasm.memory;
    return (this.#lastViews = {
      units: new Uint16Array(buffer),
      integers: new Int32Array(buffer),
      doubles: new Float64Array(buffer),
    });
  }

  #newText(text: string): Pointer {
    return this.#putText(text, this.#wasm.__new(2 * text.length, STRING) >>> 0);
  }

  #putText(text: string, pointer: Pointer): Pointer {
    const { units } = this.#views();
    for (let at = 0; at < text.length; at++) units[pointer / 2 + at] = text.charCodeAt(at);
    return pointer;
  }

  #textAt(pointer: Pointer): string {
    const { units, integers } = this.#views();
    const start = (pointer >>> 0) / 2;
    let text = "";
    for (let at = 0; at < integers[start / 2 - 1] / 2; at++) text += String.fromCharCode(units[start + at]);
    return text;
  }
}
