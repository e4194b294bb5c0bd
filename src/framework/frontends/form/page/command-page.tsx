// One command: its form, command line, documentation, output and earlier runs.
import type { VNode } from "preact";
import { useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Checked, CommandView, FieldProblem, FormAnswers, ProgramView } from "../protocol.js";
import { Button, InlineDoc, Tabs, useAnswer } from "./common.js";
import { FormContext } from "./fields/context.js";
import { Sections } from "./fields/sections.js";
import { FormValues } from "./fields/values.js";
import { CommandLine, Documentation, EarlierRuns } from "./panels.js";
import { ask } from "./requests.js";
import { followRun, type RunState } from "./results/follow-run.js";
import { RunPanel } from "./results/run-panel.js";

/** An error waits for a pause in typing, since half a date is not yet wrong. */
const ERROR_DELAY_MS = 500;
const EFFECTS = { writes: "makes changes", destructive: "cannot be undone" } as const;
/** In pixels: a character of the output, and the padding on both sides of it. */
const OUTPUT_METRICS = { character: 7.6, padding: 60 };

interface CommandPageProps {
  readonly program: ProgramView;
  readonly command: CommandView;
  readonly given: FormAnswers;
  onRunning(isRunning: boolean): void;
}

export function CommandPage({ program, command, given, onRunning }: CommandPageProps): VNode {
  const { id, summary, effect, deprecated } = command;
  const formId = useId();
  const form = useRef<HTMLFormElement>(null);
  const runButton = useRef<HTMLButtonElement>(null);
  const launch = useRef<HTMLDivElement>(null);
  // Each refill starts the controls afresh, under a new key.
  const [{ values, refills }, setFilling] = useState(() => ({ values: new FormValues(command, given), refills: 0 }));
  const [checked, setChecked] = useState<Checked>();
  const [shown, setShown] = useState<{ problems: readonly FieldProblem[]; takesFocus?: boolean }>({ problems: [] });
  const [tab, setTab] = useState<"documentation" | "output" | "earlier">("documentation");
  const [run, setRun] = useState<RunState>();
  const [isRunning, setRunning] = useState(false);
  const [endedCount, setEndedCount] = useState(0);
  const earlier = useAnswer({ endedCount }, () => ask("history", { command: id }));
  // `revision` goes up with each change, so that a late reply to an earlier one is dropped.
  const session = useRef({ revision: 0, hasTried: false, isBusy: false, uploads: new Set<Promise<boolean>>() }).current;

  const check = async (): Promise<void> => {
    const revision = ++session.revision;
    // The controls of a new form all report their values at once, and one request will do for them.
    await Promise.resolve();
    if (revision !== session.revision) return;
    const answer = await ask("check", values.toSubmission());
    if (revision !== session.revision) return;
    setChecked(answer);
    // Missing values are pointed out only after a first try.
    const problems = values.joinProblems(answer.problems).filter(({ kind }) => kind !== "missing" || session.hasTried);
    setTimeout(() => revision === session.revision && setShown({ problems }), problems.length > 0 ? ERROR_DELAY_MS : 0);
  };

  const follow = async (runId: number): Promise<readonly FieldProblem[]> => {
    session.isBusy = true;
    setRunning(true);
    onRunning(true);
    setTab("output");
    try {
      const { problems } = await followRun(runId, (state) => {
        setRun(state);
        if (state.view?.question !== undefined) setTab("output");
      });
      setEndedCount((count) => count + 1);
      return problems;
    } finally {
      // The Cancel button is about to be disabled, and must not take the keyboard's focus with it.
      if (launch.current?.contains(document.activeElement)) runButton.current?.focus();
      session.isBusy = false;
      setRunning(false);
      onRunning(false);
    }
  };

  const start = async (): Promise<void> => {
    if (session.isBusy) return;
    session.isBusy = session.hasTried = true;
    try {
      while (session.uploads.size > 0) if ((await Promise.all(session.uploads)).includes(false)) return;
      const revision = ++session.revision;
      const { character, padding } = OUTPUT_METRICS;
      const width = Math.max(0, Math.floor(((launch.current?.clientWidth ?? 0) - padding) / character));
      const canStart = values.joinProblems([]).length === 0;
      const answer = canStart
        ? await ask("start", { ...values.toSubmission(), width })
        : { ...(await ask("check", values.toSubmission())), run: undefined };
      if (revision === session.revision) setChecked(answer);
      setShown({ problems: values.joinProblems(answer.problems), takesFocus: true });
      if (answer.run === undefined) return;
      const problems = await follow(answer.run);
      if (revision === session.revision) setShown({ problems, takesFocus: true });
    } finally {
      session.isBusy = false;
    }
  };

  const refill = (answers: FormAnswers): void => {
    session.hasTried = false;
    setShown({ problems: [] });
    setFilling({ values: new FormValues(command, answers), refills: refills + 1 });
  };

  useLayoutEffect(() => {
    void check();
    if (refills > 0) form.current?.querySelector<HTMLElement>("input, textarea, select")?.focus();
  }, [values]);
  useEffect(() => void (command.latestRun !== undefined && follow(command.latestRun)), []);
  useLayoutEffect(() => {
    const control = shown.takesFocus ? form.current?.querySelector<HTMLElement>("[aria-invalid=true]") : undefined;
    control?.closest("details")?.setAttribute("open", "");
    control?.focus();
    control?.closest(".field")?.scrollIntoView({ block: "nearest" });
  }, [shown]);
  useLayoutEffect(() => {
    if (run !== undefined) launch.current?.nextElementSibling?.scrollIntoView({ block: "nearest" });
  }, [run?.id]);

  const trackUpload = (upload: Promise<boolean>): void => {
    session.uploads.add(upload);
    void upload.finally(() => session.uploads.delete(upload));
  };
  const output = run ? (
    <RunPanel key={run.id} run={run} commandLine={checked?.commandLine} />
  ) : (
    <p class="nothing">Run the command to see its output.</p>
  );
  return (
    <div class="command">
      <header>
        <h1>{id === program.main ? program.name : id}</h1>
        {effect && <span class={`badge ${effect === "writes" ? "warning" : "danger"}`}>{EFFECTS[effect]}</span>}
        <p class="summary">
          <InlineDoc text={summary} />
        </p>
        {deprecated !== undefined && (
          <p class="notice warning">
            <InlineDoc text={`Deprecated. ${deprecated}`} />
          </p>
        )}
      </header>
      <form
        ref={form}
        id={formId}
        aria-label={id}
        onSubmit={(event) => {
          event.preventDefault();
          void start();
        }}
      >
        <FormContext
          value={{ values, maxUploadBytes: program.maxUploadBytes, onChange: () => void check(), trackUpload }}
        >
          <Sections key={refills} problems={shown.problems} />
        </FormContext>
      </form>
      <div ref={launch} class="launch">
        <CommandLine checked={checked} />
        <div class="row">
          {/* Not `disabled`, which would drop the keyboard's focus. */}
          <button ref={runButton} class="button primary" form={formId} title="Ctrl+Enter" aria-disabled={isRunning}>
            Run
          </button>
          <Button disabled={!isRunning} onClick={() => run && ask("cancel", { run: run.id })}>
            {isRunning && run?.view?.status === "cancelling" ? "Force stop" : "Cancel"}
          </Button>
          <Button class="link" onClick={() => refill([])}>
            Reset
          </Button>
        </div>
      </div>
      <Tabs
        class="tabs"
        label="About this command"
        selected={tab}
        onSelect={setTab}
        tabs={[
          { name: "documentation", title: "Documentation", panel: <Documentation command={command} /> },
          { name: "output", title: "Output", panel: output },
          {
            name: "earlier",
            title: "Earlier runs",
            panel: <EarlierRuns runs={earlier.answer ?? []} onChoose={refill} />,
          },
        ]}
      />
    </div>
  );
}
