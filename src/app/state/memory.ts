// What the browser keeps between visits. A book is never among it.
import type { ModelFile } from "../protocol.js";
import { isRecord } from "./files.js";
import type { Mapping } from "./mapping.js";
import { USUAL_SETTINGS, type Settings } from "./settings.js";

const KEY = "credit-tail.app.1";
const MOST_MAPPINGS = 50;

export interface Memory {
  settings: Settings;
  /** By the name of the file, the latest last. One file's units must never reach another. */
  mappings: [file: string, mapping: Mapping][];
  modelFiles: ModelFile[];
  /** The sample that was open, or the name of the file. */
  lastSample: string;
  lastFile: string;
}

export const BLANK_MEMORY: Memory = {
  settings: USUAL_SETTINGS,
  mappings: [],
  modelFiles: [],
  lastSample: "",
  lastFile: "",
};

export function recall(): Memory {
  try {
    const memory = shapedLike(BLANK_MEMORY, JSON.parse(localStorage.getItem(KEY) ?? "{}"));
    return { ...memory, settings: shapedLike(USUAL_SETTINGS, memory.settings) };
  } catch {
    return BLANK_MEMORY;
  }
}

/** False if the browser's storage is barred or full. */
export function remember(memory: Memory): boolean {
  try {
    localStorage.setItem(KEY, JSON.stringify(memory));
    return true;
  } catch {
    return false;
  }
}

export const mappingOf = ({ mappings }: Memory, name: string) =>
  mappings.find(([file]) => file === name)?.[1];

export function withMapping(memory: Memory, name: string, mapping: Mapping): Memory {
  const others = memory.mappings.filter(([file]) => file !== name).slice(1 - MOST_MAPPINGS);
  return { ...memory, mappings: [...others, [name, mapping]] };
}

/** One file of each kind is in use, so an earlier one is set aside. */
export function withModelFile(memory: Memory, file: ModelFile): Memory {
  const others = memory.modelFiles.map((other): ModelFile => {
    if (other.name === file.name) return file;
    return other.kind === file.kind ? { ...other, kind: "unused" } : other;
  });
  return { ...memory, modelFiles: others.includes(file) ? others : [...others, file] };
}

/** Another release may have stored other keys. */
function shapedLike<Shape extends object>(usual: Shape, stored: unknown): Shape {
  const kindOf = (value: unknown) => (Array.isArray(value) ? "list" : value === null ? "null" : typeof value);
  const entries = Object.entries(usual).map(([key, value]) => {
    const own = isRecord(stored) ? stored[key] : undefined;
    return [key, kindOf(own) === kindOf(value) ? own : value];
  });
  return Object.fromEntries(entries);
}
