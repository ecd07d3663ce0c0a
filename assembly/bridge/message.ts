import { F64s, f64s, I32s, i32s } from "./arrays";

export enum Kind {
  Number,
  Doubles,
  Integers,
  Text,
}

export class Field {
  constructor(
    public name: string,
    public kind: Kind,
    public data: usize,
  ) {}
}

/** Named numbers, arrays and strings: all that crosses the boundary. Only generated code reads or writes one. */
export class Message {
  fields: Field[] = [];

  has(name: string): bool {
    return this.indexOf(name) >= 0;
  }

  number(name: string): f64 {
    return changetype<F64s>(this.dataOf(name, Kind.Number))[0];
  }

  integer(name: string): i32 {
    return <i32>this.number(name);
  }

  flag(name: string): bool {
    return this.number(name) != 0;
  }

  /** The fields named `name.x`, under the names `x`. */
  record(name: string): Message {
    const start = name + ".";
    const inner = new Message();
    for (let i = 0; i < this.fields.length; i++) {
      const field = this.fields[i];
      if (field.name.startsWith(start))
        inner.fields.push(new Field(field.name.substring(start.length), field.kind, field.data));
    }
    return inner;
  }

  /** The records named `name.0`, `name.1` and so on. */
  list(name: string): Message[] {
    const inner = this.record(name);
    const entries: Message[] = [];
    while (inner.has(entries.length.toString())) entries.push(inner.record(entries.length.toString()));
    return entries;
  }

  doubles(name: string): F64s {
    return changetype<F64s>(this.dataOf(name, Kind.Doubles));
  }

  integers(name: string): I32s {
    return changetype<I32s>(this.dataOf(name, Kind.Integers));
  }

  text(name: string): string {
    return changetype<string>(this.dataOf(name, Kind.Text));
  }

  withNumber(name: string, value: f64): Message {
    store<f64>(this.reserve(name, Kind.Number, 1), value);
    return this;
  }

  withDoubles(name: string, values: F64s): Message {
    this.fields.push(new Field(name, Kind.Doubles, changetype<usize>(values)));
    return this;
  }

  withIntegers(name: string, values: I32s): Message {
    this.fields.push(new Field(name, Kind.Integers, changetype<usize>(values)));
    return this;
  }

  /** Adds a field of `length` elements, and returns where they go. */
  reserve(name: string, kind: Kind, length: i32): usize {
    let data: usize;
    if (kind == Kind.Text) data = __new((<usize>length) << 1, idof<string>());
    else if (kind == Kind.Integers) data = changetype<usize>(i32s(length));
    else data = changetype<usize>(f64s(length));
    this.fields.push(new Field(name, kind, data));
    return data;
  }

  private indexOf(name: string): i32 {
    for (let i = 0; i < this.fields.length; i++) if (this.fields[i].name == name) return i;
    return -1;
  }

  private dataOf(name: string, kind: Kind): usize {
    const index = this.indexOf(name);
    if (index < 0 || this.fields[index].kind != kind) throw new Error("missing or mistyped field " + name);
    return this.fields[index].data;
  }
}

/** Work that is set up once and then run on many tasks. A task's result depends on the set-up and the task alone. */
export abstract class Kernel {
  abstract run(task: Message): Message;
}
