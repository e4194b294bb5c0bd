// The front end of an ordinary run: results on stdout, messages on stderr, and questions where a person is there.
import { UsageError } from "../../api/errors.js";
import { isIterator } from "../../util/cells.js";
import { INTERRUPTED } from "../../util/describe-error.js";
import { createPaint } from "../../util/style.js";
import { markMasked } from "../bind/secrets.js";
import { renderResult } from "../render/render.js";
import type { CommandResult, ConfirmOptions, Frontend, Io, RunError, RunState, Services } from "./frontend.js";
import { TerminalReporter } from "./terminal-reporter.js";

export function createTerminalFrontend(io: Io, services: Services): Frontend {
  return {
    ...services,
    io,
    fakes: {},
    createReporter: () => new TerminalReporter(io),
    supplyValues: () => new Map(),
    confirm,
    showResult: printResult,
    showError: printError,
  };
}

/** Prints a result in the format that the user chose, or as the command presents it where they chose none. */
export async function printResult(run: RunState, { value, present }: CommandResult): Promise<void> {
  const { stdout, env } = run.frontend.io;
  const shown = await present(value);
  // The work is done, and a reader such as `head` may print to the terminal that shows its progress.
  if (!isIterator(shown)) run.reporter.clear();
  await renderResult(shown, run.output, {
    format: run.isJson ? "json" : run.globals["output-format"],
    isTerminal: stdout.isTerminal,
    rawCells: run.globals["raw-cells"] === true,
    paint: createPaint(stdout.isTerminal, env),
    mask: run.mask,
    signal: () => run.watchInterrupt("iterator"),
  });
}

async function confirm(run: RunState, question: string, { unattended }: ConfirmOptions): Promise<boolean> {
  const { frontend } = run;
  if (run.canAsk) return (await frontend.loadPrompts(frontend.io)).confirm(question);
  if (unattended !== undefined) return unattended;
  const reason = run.isJson ? "Nothing is asked under --json" : "There is no terminal to ask on";
  throw markMasked(new UsageError(`${question} ${reason}: pass --yes to confirm.`, { code: "CONFIRMATION_NEEDED" }));
}

async function printError(
  { isJson, output, reporter, helpLine }: RunState,
  { code, message }: RunError,
): Promise<void> {
  if (isJson && !output.hasWritten) {
    output.add(`${JSON.stringify({ error: { code, message } })}\n`);
    await output.flush().catch(() => undefined);
  } else if (code !== INTERRUPTED.code && message !== "") {
    const pointer = code === "USAGE" && helpLine ? `${/\n|[^.?]$/.test(message) ? "\n" : " "}See "${helpLine}".` : "";
    reporter.message("error", message + pointer);
  }
}
