// All that a person has given the page: the book's file, model files and settings.
import { useEffect, useState } from "preact/hooks";
import type { ModelFile, Problem } from "../protocol.js";
import { ask } from "./ask.js";
import { base64Of, hasChanged, isRecord, type BookFile, type Json } from "./files.js";
import { NO_MAPPING, type Mapping } from "./mapping.js";
import { BLANK_MEMORY, mappingOf, recall, remember, withMapping, withModelFile } from "./memory.js";
import { openJob } from "./open-job.js";
import { sampleFile } from "./samples.js";
import type { Settings } from "./settings.js";

/** A larger file that is dropped on the page is a book, or a job that holds one. */
const LARGEST_TABLE_BYTES = 5e6;

export interface Notice {
  text: string;
  tone: "plain" | "warning";
}

export type Workspace = ReturnType<typeof useWorkspace>;

export function useWorkspace() {
  const [memory, setMemory] = useState(recall);
  const [file, setFile] = useState(() => sampleFile(memory.lastSample));
  const [changedFile, setChangedFile] = useState<BookFile>();
  const [notices, setNotices] = useState<Notice[]>([]);
  const [isRemembered, setRemembered] = useState(true);
  const mapping = (file && mappingOf(memory, file.name)) ?? NO_MAPPING;
  const notify = (text: string, tone: Notice["tone"] = "plain") =>
    setNotices((earlier) => [...earlier.filter((one) => one.text !== text), { text, tone }]);

  useEffect(() => setRemembered(remember(memory)), [memory]);
  // People come back from their spreadsheet to the window, or go on to a control.
  useEffect(() => {
    if (!file) return;
    const check = async () => void ((await hasChanged(file)) && setChangedFile(file));
    void check();
    addEventListener("focus", check);
    return () => removeEventListener("focus", check);
  }, [file, mapping]);

  function openBook(book: BookFile | undefined) {
    setFile(book);
    setMemory((memory) => ({
      ...memory,
      lastSample: book?.sample ?? "",
      lastFile: book?.original?.name ?? "",
    }));
  }

  /** With `role`, a table is taken as that, whatever it looks like. */
  async function take(chosen: File[], role?: "book" | "model" | "pdByRating") {
    setNotices([]);
    const copies = await Promise.all(chosen.map((original) => copyOf(original, notify)));
    const books: BookFile[] = [];
    const tables: ModelFile[] = [];
    let wanted: string | undefined;
    for (const copy of copies.filter((copy) => copy !== undefined)) {
      const json = await jsonObjectIn(copy, notify);
      if (json === null) continue;
      if (json) {
        const { apply, book, notice } = openJob(copy.name, json);
        setMemory(apply);
        notify(notice);
        if (typeof book === "string") wanted = book;
        else if (book) books.push(book);
        continue;
      }
      const kind = await kindOf(copy, role, copies.length);
      if (kind === "book") books.push(copy);
      else if (copy.contents.size > LARGEST_TABLE_BYTES)
        notify(`${copy.name} is too large for a model file: over 5 MB.`, "warning");
      else
        tables.push({
          name: copy.name,
          kind,
          base64: base64Of(new Uint8Array(await copy.contents.arrayBuffer())),
        });
    }
    for (const table of tables) {
      setMemory((memory) => withModelFile(memory, table));
      if (table.kind === "unused")
        notify(`Say what ${table.name} holds, in its menu under “Model files”.`, "warning");
    }
    const book = books.find(({ name }) => name === wanted) ?? books[0];
    if (book) openBook(book);
    for (const other of books.filter((one) => one !== book))
      notify(
        `${other.name} was not opened: the page holds one book. A table goes under “Model files”.`,
        "warning",
      );
    if (wanted && (book ?? file)?.name !== wanted)
      notify(`The job’s book is ${wanted}. Choose that file.`, "warning");
  }

  return {
    ...memory,
    file,
    mapping,
    notices,
    isRemembered,
    hasFileChanged: file !== undefined && changedFile === file,
    notify,
    dismiss: (notice: Notice) => setNotices((all) => all.filter((one) => one !== notice)),
    openSample(id: string) {
      setNotices([]);
      openBook(sampleFile(id));
    },
    openFiles: (...given: Parameters<typeof take>) =>
      void take(...given).catch(({ message }: Problem) => notify(message, "warning")),
    change: (changes: Partial<Settings>) =>
      setMemory((memory) => ({ ...memory, settings: { ...memory.settings, ...changes } })),
    setMapping: (changed: Mapping) => setMemory((memory) => withMapping(memory, file!.name, changed)),
    setModelFile: (changed: ModelFile) => setMemory((memory) => withModelFile(memory, changed)),
    removeModelFile: (name: string) =>
      setMemory((memory) => ({
        ...memory,
        modelFiles: memory.modelFiles.filter((one) => one.name !== name),
      })),
    forget() {
      setFile(undefined);
      setMemory(BLANK_MEMORY);
      setNotices([]);
    },
  };
}

type Notify = (text: string, tone: Notice["tone"]) => void;

async function copyOf(original: File, notify: Notify): Promise<BookFile | undefined> {
  try {
    return { name: original.name, original, contents: new Blob([await original.arrayBuffer()]) };
  } catch {
    notify(
      `${original.name} cannot be read. It may be a folder, or have just changed on disk. Choose it again.`,
      "warning",
    );
    return undefined;
  }
}

/** `undefined` for a table, and `null` for broken JSON. */
async function jsonObjectIn({ name, contents }: BookFile, notify: Notify): Promise<Json | undefined | null> {
  if (!/^\s*\{/.test(await contents.slice(0, 1000).text())) return undefined;
  try {
    const value: unknown = JSON.parse(await contents.text());
    return isRecord(value) ? value : undefined;
  } catch (error) {
    notify(`${name} was not opened, since it is not valid JSON: ${(error as Error).message}`, "warning");
    return null;
  }
}

async function kindOf({ contents }: BookFile, role: string | undefined, files: number) {
  if (role === "pdByRating") return role;
  if (role === "book" && files === 1) return "book";
  const kind = contents.size > LARGEST_TABLE_BYTES ? undefined : await ask("tableKindOf", contents);
  return kind ?? (role === "model" ? "unused" : "book");
}
