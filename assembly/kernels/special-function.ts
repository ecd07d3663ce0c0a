import { Message } from "../bridge/message";

export function specialFunction(_input: Message): Message {
  throw new Error("not built");
}
