import type { Ora } from "ora";
import type { Progress } from "../../api/context.js";
import { escapeControls } from "../../util/escape.js";
import { createPaint } from "../../util/style.js";
import { wrapText } from "../../util/text-width.js";
import type { Io, Reporter } from "./frontend.js";
import loadOra from "./load-ora.cjs";
import { formatProgress } from "./progress-line.js";

/** A run shorter than this shows no progress, and does not pay for loading ora. */
const SHOW_AFTER_MS = 150;
const REDRAW_MS = 80;

/** Writes messages to stderr, and progress too when that is a terminal. */
export class TerminalReporter implements Reporter {
  #spinner: Ora | undefined;
  #latest: Progress | undefined;
  #start = { time: 0, done: 0 };
  #nextDraw = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly io: Io) {}

  message(level: "log" | "warning" | "error", text: string): void {
    const { stderr, env } = this.io;
    this.#spinner?.clear();
    stderr.write(`${formatMessage(level, text, stderr, env)}\n`).catch(() => undefined);
  }

  progress(progress: Progress): void {
    if (!this.io.stderr.isTerminal || this.io.env.TERM === "dumb") return;
    const now = Date.now();
    const previous = this.#latest;
    if (previous === undefined) {
      this.#nextDraw = now + SHOW_AFTER_MS;
      this.#timer = setInterval(() => Date.now() >= this.#nextDraw && this.#draw(), REDRAW_MS).unref();
    }
    // The label alone may change with every file; a new stage also has a new total, or starts its count again.
    const isNewStage =
      previous === undefined ||
      (progress.done ?? 0) < (previous.done ?? 0) ||
      (progress.label !== previous.label && progress.total !== previous.total);
    if (isNewStage) this.#start = { time: now, done: progress.done ?? 0 };
    this.#latest = progress;
    if (now >= this.#nextDraw) this.#draw();
  }

  clear(): void {
    clearInterval(this.#timer);
    this.#spinner?.stop();
    [this.#spinner, this.#latest] = [undefined, undefined];
  }

  #draw(): void {
    const now = Date.now();
    this.#nextDraw = now + REDRAW_MS;
    const progress = this.#latest ?? {};
    const seconds = (now - this.#start.time) / 1000;
    const rate = seconds > 0.1 ? ((progress.done ?? 0) - this.#start.done) / seconds : undefined;
    // Ctrl-C may end the process with no clean-up, so the cursor and the keyboard are left alone.
    const options = {
      hideCursor: false,
      discardStdin: false,
      isEnabled: true,
      color: this.io.env.NO_COLOR ? false : "cyan",
    } as const;
    this.#spinner ??= loadOra()(options).start();
    this.#spinner.text = formatProgress(progress, rate, (this.io.stderr.width ?? 80) - 3);
    this.#spinner.render();
  }
}

/** On a terminal, a warning or an error wraps at spaces. A log is left whole, as it may be data or a line to paste. */
export function formatMessage(
  level: "log" | "warning" | "error",
  text: string,
  { isTerminal, width }: Pick<Io["stderr"], "isTerminal" | "width">,
  env: Io["env"],
): string {
  if (level === "log") return escapeControls(text);
  const [label, colour] = level === "error" ? (["Error:", "red"] as const) : (["Warning:", "yellow"] as const);
  const whole = `${label} ${escapeControls(text)}`;
  const wrapped = isTerminal && width ? wrapText(whole, width, true).join("\n") : whole;
  return createPaint(isTerminal, env)(colour, label) + wrapped.slice(label.length);
}
