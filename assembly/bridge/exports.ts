// What src/wasm/engine.ts needs to write a message, run a kernel and read the answer.
import { Kernel, Kind, Message } from "./message";

export function newMessage(): Message {
  return new Message();
}

export function reserveField(message: Message, name: string, kind: Kind, length: i32): usize {
  return message.reserve(name, kind, length);
}

export function fieldCount(message: Message): i32 {
  return message.fields.length;
}

export function fieldName(message: Message, index: i32): string {
  return message.fields[index].name;
}

export function fieldKind(message: Message, index: i32): Kind {
  return message.fields[index].kind;
}

export function fieldData(message: Message, index: i32): usize {
  return message.fields[index].data;
}

export function fieldBytes(message: Message, index: i32): i32 {
  return changetype<StaticArray<u8>>(message.fields[index].data).length;
}

export function run(kernel: Kernel, task: Message): Message {
  return kernel.run(task);
}
