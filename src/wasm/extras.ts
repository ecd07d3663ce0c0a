import { extrasModule } from "./embedded-extras.js";
import { Engine } from "./engine.js";
import type { Message } from "./message.js";

let engine: Engine | undefined;

/** Calls a routine of assembly/extras.ts. */
export function callExtra<Answer = Message>(routine: string, input: Message): Answer {
  return (engine ??= new Engine(extrasModule())).call<Answer>(routine, input);
}
