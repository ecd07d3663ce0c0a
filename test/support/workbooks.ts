import { read, utils } from "@e965/xlsx";

/** An xlsx file as another library reads it: for each tab, its rows by their headings, and its cells by address. */
export function readTabs(bytes: Uint8Array) {
  const { Sheets, SheetNames } = read(bytes, { cellNF: true });
  const tab = (name: string) => ({ rows: utils.sheet_to_json<any>(Sheets[name]), cells: Sheets[name] });
  return Object.fromEntries(SheetNames.map((name) => [name, tab(name)]));
}
