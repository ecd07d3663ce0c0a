// The page: a bar that stays in view, the book and its model at the side, and four tabs.
import { useEffect, useState } from "preact/hooks";
import type { BookFile } from "./state/files.js";
import { useDesk, type Desk } from "./state/use-desk.js";
import { useDownload } from "./state/use-download.js";
import { useStress } from "./state/use-stress.js";
import { useWhatIf } from "./state/use-what-if.js";
import { useWorkspace, type Workspace } from "./state/use-workspace.js";
import { BookView } from "./views/book-view.js";
import { FileButton } from "./views/controls.js";
import { Glance } from "./views/glance.js";
import { Scope } from "./views/headline.js";
import { RiskView } from "./views/risk-view.js";
import { Sidebar } from "./views/sidebar.js";
import { StatusBar, type Activity } from "./views/status-bar.js";
import { StressView } from "./views/stress-view.js";
import { Welcome } from "./views/welcome.js";
import { WhatIfView } from "./views/what-if-view.js";

const TABS = { book: "Columns", risk: "Risk", whatIf: "What if", stress: "Stress" };
type Tab = keyof typeof TABS;

export function App() {
  const workspace = useWorkspace();
  const desk = useDesk(workspace);
  const { file } = workspace;
  const { analysis } = desk;
  const isDragging = useDrop(workspace);

  // A new file goes straight to its figures if it can, and a person who is mending one is not taken away from it.
  const [chosen, setChosen] = useState<{ tab: Tab; file?: BookFile }>({ tab: "risk" });
  const choose = (tab: Tab) => setChosen({ tab, file });
  /** For a button that goes away with its tab: the focus moves to the new one. */
  const goTo = (tab: Tab) => {
    choose(tab);
    document.getElementById(`${tab}-tab`)!.focus();
  };
  const isBlocked = Boolean(desk.problem) || desk.lacksPds;
  const tab = isBlocked ? "book" : chosen.file === file || chosen.tab !== "book" ? chosen.tab : "risk";
  const findings = isBlocked ? undefined : analysis.result;

  const whatIf = useWhatIf(workspace, desk, tab === "whatIf");
  const stress = useStress(workspace, desk, tab === "stress");
  const downloads = [
    useDownload("job", workspace, desk),
    useDownload("workbook", workspace, desk),
    useDownload("report", workspace, desk),
  ];
  const activities: Activity[] = [
    [`Reading ${file?.name}`, desk.reading],
    ["Reading the model files", desk.modelReading],
    [analysis.standing === "rough" ? "Refining these rough figures" : "Calculating", analysis],
    [
      "Preparing the book for what-ifs",
      tab === "whatIf" ? whatIf.preparing : { ...whatIf.preparing, state: "idle" },
    ],
    ["Judging the change", whatIf.trying],
    ["Stressing", stress.stressing],
  ];

  return (
    <div class={isDragging ? "page dragging" : "page"}>
      <header class="top">
        <div class="masthead">
          <h1>
            credit-tail <span>risk desk</span>
          </h1>
          {file && (
            <StatusBar {...{ activities, downloads, analysis }} wanted={wantedOf(desk)}>
              {findings && <Glance {...{ findings, whatIf, stress }} standing={analysis.standing} />}
            </StatusBar>
          )}
        </div>
        <Notices workspace={workspace} />
      </header>
      {file ? (
        <div class="layout">
          <Sidebar {...{ workspace, desk }} />
          <main>
            <nav aria-label="Views">
              {(Object.keys(TABS) as Tab[]).map((own) => (
                <button
                  key={own}
                  id={`${own}-tab`}
                  type="button"
                  aria-current={own === tab ? "page" : undefined}
                  disabled={isBlocked && own !== "book"}
                  onClick={() => choose(own)}
                >
                  {TABS[own]}
                </button>
              ))}
            </nav>
            {tab === "book" ? (
              <div class="stack" onFocusIn={() => choose("book")} onPointerDown={() => choose("book")}>
                <BookView {...{ workspace, desk }} onDone={isBlocked ? undefined : () => goTo("risk")} />
              </div>
            ) : findings ? (
              <div class="stack">
                <Scope
                  figures={findings}
                  standing={analysis.standing}
                  years={desk.files?.model.horizon?.years}
                />
                {tab === "risk" && (
                  <RiskView
                    {...{ workspace, desk, findings }}
                    onBorrower={(borrower) => {
                      whatIf.update({ borrower });
                      goTo("whatIf");
                    }}
                  />
                )}
                {tab === "whatIf" && <WhatIfView {...{ workspace, desk, whatIf, findings }} />}
                {tab === "stress" && <StressView {...{ workspace, desk, stress, findings }} />}
              </div>
            ) : (
              <p class="card awaited">The figures will stand here.</p>
            )}
          </main>
        </div>
      ) : (
        <Welcome workspace={workspace} />
      )}
    </div>
  );
}

/** What only the person can do next. */
function wantedOf({ lacksColumns, readingProblem, lacksPds }: Desk): string | undefined {
  if (lacksColumns) return "Say what the columns mean.";
  if (readingProblem) return "The file cannot be read yet.";
  return lacksPds ? "Give each rating a PD." : undefined;
}

function Notices({ workspace }: { workspace: Workspace }) {
  return (
    <div class="notices" aria-live="polite">
      {workspace.hasFileChanged && (
        <p class="warning">
          <span>
            {workspace.file!.name} has changed on disk. The page still shows it as it was when you chose it.
          </span>
          <FileButton onFiles={(files) => workspace.openFiles(files, "book")}>Choose it again</FileButton>
        </p>
      )}
      {workspace.notices.map((notice) => (
        <p key={notice.text} class={notice.tone}>
          <span>{notice.text}</span>
          <button type="button" class="link" onClick={() => workspace.dismiss(notice)}>
            Dismiss
          </button>
        </p>
      ))}
    </div>
  );
}

/** Files may be dropped anywhere. It says whether some are over the page. */
function useDrop({ openFiles }: Workspace): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover");
      if (event.type === "drop") openFiles([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, controller);
    return () => controller.abort();
  });
  return isDragging;
}
