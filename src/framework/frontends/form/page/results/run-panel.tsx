// The output of one run, as it comes.
import type { VNode } from "preact";
import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Progress } from "../../../../api/context.js";
import { formatBytes, formatDuration } from "../../../../util/units.js";
import type { ResultTab, RunView } from "../../protocol.js";
import { Button, formatCount, Tabs, useLatch, useSettled } from "../common.js";
import { ask } from "../requests.js";
import { ResultChart } from "./chart.js";
import { isActive, MAX_LOG_LINES, type RunState } from "./follow-run.js";
import { splitStyles } from "./styled-text.js";
import { ResultTable } from "./table.js";

const FILTER_DELAY_MS = 200;
const STATUSES = { running: "Running", cancelling: "Stopping", done: "Done", failed: "Failed", cancelled: "Cancelled" };
const PREFIXES = { log: "", warning: "Warning: ", error: "Error: " };
const DOWNLOADS = {
  csv: { label: "CSV", title: "All the rows that the command returned" },
  json: { label: "JSON", title: "What the command returned" },
  text: { label: "Text", title: "What the command printed, byte for byte" },
};
const TAB_TITLES = { text: "Text", table: "Table", chart: "Chart" };

/** @param commandLine - The form's line now. The run's own is named where that differs. */
export function RunPanel({
  run,
  commandLine,
}: {
  readonly run: RunState;
  readonly commandLine: string | undefined;
}): VNode {
  const { id, view, isDisconnected } = run;
  const isRunning = !isDisconnected && (view === undefined || isActive(view));
  const question = isRunning ? view?.question : undefined;
  const status = isDisconnected
    ? "Disconnected"
    : question
      ? "Waiting for your answer"
      : STATUSES[view?.status ?? "running"];
  return (
    <div class="run" data-status={isDisconnected ? "lost" : (view?.status ?? "running")}>
      <div class="row wraps status">
        <strong role="status">{status}</strong>
        <span class="muted">{view && listFacts(view)}</span>
        <div class="row downloads">
          {!isRunning &&
            view?.downloads.map((format) => (
              <a
                class="button small"
                href={`download/${id}/${format}`}
                download=""
                title={DOWNLOADS[format].title}
                aria-label={`Download ${DOWNLOADS[format].label}`}
              >
                {DOWNLOADS[format].label}
              </a>
            ))}
        </div>
      </div>
      {view && view.commandLine !== commandLine && (
        <code class="origin muted" title={view.commandLine}>
          {view.commandLine}
        </code>
      )}
      {question && <Question key={question.number} run={id} {...question} />}
      {isRunning && !question && <ProgressBar progress={view?.progress ?? {}} />}
      {view?.error && (
        <p class="notice danger" role="alert">
          {view.error}
        </p>
      )}
      {view && <Result run={run} view={view} />}
      {run.log.length > 0 && <Log run={run} />}
    </div>
  );
}

function listFacts({ status, seconds, rowCount, exitCode }: RunView): string {
  return [
    seconds < 60 ? `${seconds.toFixed(1)}s` : formatDuration(seconds),
    rowCount !== undefined && formatCount(rowCount, "row"),
    status === "failed" && exitCode !== undefined && `exit code ${exitCode}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function Result({ run, view }: { readonly run: RunState; readonly view: RunView }): VNode {
  const { tabs, isTextAbove, summary, chartKind } = view.layout;
  const [chosen, setChosen] = useState<ResultTab>();
  const [typed, setTyped] = useState("");
  const filter = useSettled(typed, FILTER_DELAY_MS);
  const selected = tabs.find((tab) => tab === chosen) ?? tabs[0];
  const hasOpenedChart = useLatch(selected === "chart");
  const rowCount = view.rowCount ?? 0;
  const panels = {
    text: <Text run={run} showsEnd={tabs[0] === "text" && tabs.includes("table")} />,
    table: <ResultTable run={run} rowCount={rowCount} isGrowing={isActive(view)} filter={filter} />,
    chart: hasOpenedChart && <ResultChart run={run.id} firstKind={chartKind} filter={filter} />,
  };
  return (
    <>
      {isTextAbove && (
        <div class="above">
          <Text run={run} showsEnd={false} />
        </div>
      )}
      {summary && selected !== "text" && <p class="conclusion">{summary}</p>}
      {tabs.length > 0 && (
        <Tabs
          class="result"
          label="Views of the result"
          selected={selected}
          onSelect={setChosen}
          tabs={tabs.map((name) => ({ name, title: TAB_TITLES[name], panel: panels[name] }))}
        >
          {selected !== "text" && rowCount > 1 && (
            <input
              type="search"
              aria-label="Filter rows"
              placeholder="Filter: text, or column > 10"
              title="Text to find in any cell, or comparisons with = != < <= > >= and ~ (contains), joined by “and” and “or”"
              spellcheck={false}
              value={typed}
              onInput={({ currentTarget }) => setTyped(currentTarget.value)}
            />
          )}
        </Tabs>
      )}
    </>
  );
}

/** @param showsEnd - Scrolls to the last lines, where a report has its conclusion. */
function Text({ run: { text, view }, showsEnd }: { readonly run: RunState; readonly showsEnd: boolean }): VNode {
  const element = useRef<HTMLPreElement>(null);
  const content = text?.text;
  // The style sheet shrinks the type a little to fit this many characters.
  const columns = useMemo(
    () => content?.split("\n").reduce((most, { length }) => Math.max(most, length), 1),
    [content],
  );
  useLayoutEffect(() => {
    if (showsEnd) element.current?.scrollTo({ top: element.current.scrollHeight });
  }, [content, showsEnd]);
  return (
    <>
      {content && (
        <pre ref={element} class="text" style={{ "--columns": columns }} tabIndex={0} role="region" aria-label="Result">
          {text?.styled === undefined
            ? content
            : splitStyles(text.styled).map((span) => <span class={span.classes.join(" ")}>{span.text}</span>)}
        </pre>
      )}
      {text && (content === null || !text.isWhole) && (
        <p class="muted">
          {content === null ? "Binary output" : "Only the start is shown"}. The download has all{" "}
          {formatBytes(view?.textBytes ?? 0)}.
        </p>
      )}
    </>
  );
}

function ProgressBar({ progress: { label, done, total, unit = "" } }: { readonly progress: Progress }): VNode {
  const amount = (value: number): string => (unit === "bytes" ? formatBytes(value) : formatCount(Math.round(value)));
  const share = typeof done === "number" && total ? Math.min(1, Math.max(0, done / total)) : undefined;
  const count = typeof done === "number" && `${amount(done)}${total ? ` of ${amount(total)}` : ""}`;
  const parts = [
    label,
    count && `${count} ${unit === "bytes" ? "" : unit}`.trim(),
    share && `${Math.floor(share * 100)}%`,
  ];
  return (
    <div class="progress">
      {share === undefined ? (
        <progress key="unknown" aria-label="Progress" />
      ) : (
        <progress aria-label="Progress" value={share} />
      )}
      <p class="muted">{parts.filter(Boolean).join(" · ")}</p>
    </div>
  );
}

/** Esc answers no. So does Enter, since No has the focus: a key pressed in haste must not agree. */
function Question({
  run,
  number,
  text,
}: {
  readonly run: number;
  readonly number: number;
  readonly text: string;
}): VNode {
  const id = useId();
  const element = useRef<HTMLDivElement>(null);
  const answer = (isYes: boolean): void => void ask("answer", { run, question: number, isYes });
  useLayoutEffect(() => {
    const previous = document.activeElement;
    element.current?.querySelector<HTMLElement>("button:last-child")?.focus();
    // The page of a command that is not showing is out of the document, and its question must go on waiting.
    const dismiss = ({ key }: KeyboardEvent): unknown =>
      key === "Escape" && element.current?.isConnected && answer(false);
    addEventListener("keydown", dismiss);
    return () => {
      removeEventListener("keydown", dismiss);
      if (previous instanceof HTMLElement && element.current?.contains(document.activeElement)) previous.focus();
    };
  }, []);
  return (
    <div ref={element} class="notice warning question" role="alertdialog" aria-labelledby={id}>
      <p id={id}>{text}</p>
      <div class="row">
        <Button class="button primary" onClick={() => answer(true)}>
          Yes
        </Button>
        <Button onClick={() => answer(false)}>No</Button>
      </div>
    </div>
  );
}

/** It follows new lines, unless the user has scrolled up. */
function Log({ run: { log, view } }: { readonly run: RunState }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const box = element.current;
  const wasAtEnd = box === null || box.scrollTop + box.clientHeight >= box.scrollHeight - 8;
  useLayoutEffect(() => {
    if (wasAtEnd) element.current?.scrollTo({ top: element.current.scrollHeight });
  }, [log]);
  const total = view?.logCount ?? 0;
  return (
    <>
      <div ref={element} class="log" role="log" tabIndex={0} aria-label="Log">
        {log.map(({ level, text }, index) => (
          <div key={total - log.length + index} class={`line-${level}`}>
            {PREFIXES[level] + text}
          </div>
        ))}
      </div>
      {total > MAX_LOG_LINES && (
        <p class="muted">
          The last {formatCount(MAX_LOG_LINES)} of {formatCount(total)} lines of the log.
        </p>
      )}
    </>
  );
}
