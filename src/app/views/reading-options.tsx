// What a file does not say about itself. Only the controls that bear on its format are offered.
import { useLayoutEffect, useState } from "preact/hooks";
import type { ReadOptions } from "../../index.js";
import { meaningsOf, withOptions } from "../state/mapping.js";
import { steps } from "../state/settings.js";
import type { Desk } from "../state/use-desk.js";
import type { Workspace } from "../state/use-workspace.js";
import { asksFor, READING_CONTROLS, type ReadingControl } from "../words/messages.js";
import { Select, TextField } from "./controls.js";

const ENCODINGS = {
  "utf-8": "UTF-8",
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  shift_jis: "Japanese",
  gb18030: "Simplified Chinese",
  big5: "Traditional Chinese",
  "euc-kr": "Korean",
};

export function ReadingOptions({ workspace, desk }: { workspace: Workspace; desk: Desk }) {
  const { options } = desk;
  const { preview } = desk.reading.result ?? {};
  const sheets = preview?.sheets ?? [];
  const hasOwnLayout = /\.(parquet|json)(\.gz)?$/i.test(workspace.file!.name);
  const isText = sheets.length === 0 && !hasOwnLayout;
  const hasMaturity = preview !== undefined && meaningsOf(preview, workspace.mapping).includes("maturity");
  const messages = [desk.problem?.message, ...(desk.book?.warnings ?? [])].join("\n");
  const isAsked = Object.values(READING_CONTROLS).some((label) => asksFor(desk.problem?.message, label));
  const isUsed = Object.keys(READING_CONTROLS).some((key) => key in options);
  const [isOpen, setOpen] = useState(isUsed);
  useLayoutEffect(() => void (isAsked && setOpen(true)), [isAsked]);

  const change = (changes: ReadOptions) => workspace.setMapping(withOptions(workspace.mapping, changes));
  const labelled = (key: ReadingControl) => ({
    label: READING_CONTROLS[key],
    isAsked: asksFor(messages, READING_CONTROLS[key]),
  });
  /** A control that has a value stays, so that it can be taken back. */
  const isOffered = (key: ReadingControl, bears: boolean) => bears || key in options || labelled(key).isAsked;
  const menu = (
    key: ReadingControl,
    bears: boolean,
    choices: [string, string][],
    parse: (text: string) => unknown = String,
  ) =>
    isOffered(key, bears) && (
      <Select
        {...labelled(key)}
        value={String(options[key] ?? "")}
        options={[["", "Automatic"], ...choices]}
        onChange={(text) => change({ [key]: text === "" ? undefined : parse(text) })}
      />
    );

  return (
    <details class="card" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <h2>How to read the file</h2>
      </summary>
      <div class="fields">
        {menu(
          "sheet",
          sheets.length > 1,
          sheets.map((name) => [name, name]),
        )}
        {menu(
          "delimiter",
          isText,
          Object.entries({ ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar" }),
        )}
        {menu("decimal", true, Object.entries({ point: "Point: 1,234.5", comma: "Comma: 1.234,5" }))}
        {menu("encoding", isText, Object.entries(ENCODINGS))}
        {menu(
          "header",
          !hasOwnLayout,
          Object.entries({ true: "The file has one", false: "None" }),
          (text) => text === "true",
        )}
        {menu(
          "headerLine",
          !hasOwnLayout,
          steps(1, 100, 1).map((line) => [String(line), String(line)]),
          Number,
        )}
        {menu("totals", true, Object.entries({ skip: "Skip them", keep: "They are loans" }))}
        <TextField
          {...labelled("where")}
          placeholder="Such as ead>0; Type!=Swap"
          value={[options.where ?? []].flat().join("; ")}
          onChange={(text) => {
            const conditions = text
              .split(";")
              .map((condition) => condition.trim())
              .filter(Boolean);
            change({ where: conditions.length > 0 ? conditions : undefined });
          }}
        />
        {isOffered("asOf", hasMaturity) && (
          <TextField
            {...labelled("asOf")}
            placeholder="Such as 2025-12-31"
            hint="It turns maturity dates into years."
            value={options.asOf ?? ""}
            onChange={(text) => change({ asOf: text || undefined })}
          />
        )}
        {menu(
          "dateOrder",
          "asOf" in options,
          Object.entries({ dmy: "Day first", mdy: "Month first", ymd: "Year first" }),
        )}
      </div>
    </details>
  );
}
