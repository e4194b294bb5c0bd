// The parts of a command's page that only show something: its command line, documentation and earlier runs.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { splitBlocks } from "../../../reports/reference/doc-blocks.js";
import type { Checked, CommandView, EarlierRun, FormAnswers } from "../protocol.js";
import { Button, Spans } from "./common.js";

const COPIED_MS = 1500;

/** The command line that does what the form would. */
export function CommandLine({ checked }: { readonly checked: Checked | undefined }): VNode {
  const [isCopied, setCopied] = useState(false);
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(checked?.commandLine ?? "");
    setCopied(true);
    setTimeout(() => setCopied(false), COPIED_MS);
  };
  return (
    <div class="command-line">
      <div role="group" aria-label="Command line" tabIndex={0}>
        <code>{checked?.commandLine}</code>
        {checked?.omitsSecrets && <p>Secrets are left out.</p>}
      </div>
      <Button aria-live="polite" onClick={copy}>
        {isCopied ? "Copied" : "Copy"}
      </Button>
    </div>
  );
}

export function Documentation({
  command: { remarks, usage, returns, examples },
}: {
  readonly command: CommandView;
}): VNode {
  return (
    <div class="documentation">
      <Paragraphs text={remarks} />
      <h2>Usage</h2>
      <pre>{usage}</pre>
      {returns && <h2>Returns</h2>}
      <Paragraphs text={returns} />
      {examples.length > 0 && <h2>Examples</h2>}
      {examples.map(({ caption, lines }) => (
        <>
          <Paragraphs text={caption} />
          {lines.length > 0 && <pre>{lines.join("\n")}</pre>}
        </>
      ))}
    </div>
  );
}

function Paragraphs({ text = "" }: { readonly text: string | undefined }): VNode {
  const blocks = splitBlocks(text).map((block) =>
    block.kind === "code" ? (
      <pre>{block.lines.join("\n")}</pre>
    ) : (
      <p>
        {block.kind === "item" && `${block.marker} `}
        <Spans spans={block.spans} />
      </p>
    ),
  );
  return <>{blocks}</>;
}

interface EarlierRunsProps {
  readonly runs: readonly EarlierRun[];
  onChoose(answers: FormAnswers): void;
}

export function EarlierRuns({ runs, onChoose }: EarlierRunsProps): VNode {
  return (
    <div class="earlier">
      {runs.length === 0 ? (
        <p class="nothing">Runs of this command will be listed here.</p>
      ) : (
        <p class="muted">Choose one to fill the form with its values. Secrets and uploads are never kept.</p>
      )}
      {runs.map(({ time, commandLine, answers }) => (
        <Button class="card" onClick={() => onChoose(answers)}>
          <code>{commandLine}</code>
          <span>{new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })}</span>
        </Button>
      ))}
    </div>
  );
}
