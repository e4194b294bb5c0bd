// Runs prompts on stderr, one at a time. It remembers their answers and the rows that they took, so that Esc can go back.
import { emitKeypressEvents, type Interface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import { makeTheme, type Theme } from "@inquirer/core";
import type { Io } from "../../../runtime/run/frontend.js";
import { interruption } from "../../../util/describe-error.js";
import { escapeControls, escapeToOneLine } from "../../../util/escape.js";
import { createPaint, type Paint } from "../../../util/style.js";
import { displayWidth, wrapText } from "../../../util/text-width.js";

/** What a prompt gives when the user presses Esc. */
export const BACK = Symbol("back");

/** Esc is also how an arrow key starts. Node waits half a second to tell them apart, which feels like a stall. */
const ESCAPE_WAIT_MS = 100;
const MAX_HINT_LINES = 4;
const EXIT_CODES = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;

/**
 * What Esc does with a question. The user can go back to a `step`, and from it. They can go back from a `closing`
 * question, but its answer is never repeated for them. A `separate` one, such as a command's own, is outside the series.
 */
export type Turn = "step" | "closing" | "separate";

/** What every prompt is drawn with. */
export interface Frame<Answer> {
  readonly terminal: Terminal;
  readonly canGoBack: boolean;
  /** The answer that it had before the user came back to it. */
  readonly previous: Answer | undefined;
}

interface PromptContext {
  readonly input: NodeJS.ReadableStream;
  readonly output: NodeJS.WritableStream;
  readonly signal: AbortSignal;
  readonly clearPromptOnDone: true;
}

interface Prompt<Answer> {
  readonly label: string;
  /** Tells it from another question with the same label, whose answer would not fit. */
  readonly key?: string;
  readonly turn?: Turn | undefined;
  show(frame: Frame<Answer>, context: PromptContext): Promise<Answer | typeof BACK>;
  /** The answer as it stays on the screen. */
  describe(answer: Answer): string;
}

export interface Streams {
  readonly input: NodeJS.ReadableStream;
  readonly output: NodeJS.WritableStream & { readonly columns?: number; readonly rows?: number };
}

export interface Editor {
  readonly line: string;
  clearLine(direction: 0): void;
  write(text: string): void;
}

interface Step {
  readonly key: string;
  readonly answer: unknown;
  /** How many rows had been printed once it was answered. */
  readonly endRow: number;
}

interface Conversation {
  readonly steps: Step[];
  readonly canLeave: boolean;
  /** The index of the next step. While it is one that has an answer, that is repeated and nothing is shown. */
  next: number;
  /** The answers that the user went back over, by key. Each is filled in if its question comes again. */
  readonly undone: Map<string, unknown>;
}

class GoBack extends Error {}

export class Terminal {
  readonly paint: Paint;
  readonly #leaving = new AbortController();
  #queue: Promise<unknown> = Promise.resolve();
  #conversation: Conversation | undefined;
  /** How many rows were printed, how many of those must not be erased, and where the last answer starts. */
  #rows = { printed: 0, kept: 0, lastAnswer: 0 };

  constructor(
    readonly env: Io["env"],
    private readonly streams: Streams,
  ) {
    this.paint = createPaint(true, env);
    emitKeypressEvents(streams.input, { escapeCodeTimeout: ESCAPE_WAIT_MS } as unknown as Interface);
  }

  /** The last column is left free, since terminals differ on when they wrap. */
  get width(): number {
    return Math.max(20, this.streams.output.columns || 80) - 1;
  }

  /** How many lines a list can take, with room for its question and hint. */
  get pageSize(): number {
    return Math.max(3, Math.min(15, (this.streams.output.rows || 24) - 9));
  }

  get theme(): Theme {
    return makeTheme({ prefix: this.paint("cyan", "?") });
  }

  /** The line of keys under a prompt. On a narrow terminal it breaks between two of them. */
  formatKeys(tips: readonly (string | false)[]): string {
    const lines: string[] = [];
    for (const tip of tips.filter((one) => one !== false)) {
      const longer = `${lines.at(-1)} • ${tip}`;
      if (lines.length > 0 && longer.length <= this.width) lines[lines.length - 1] = longer;
      else lines.push(tip);
    }
    return this.paint("dim", lines.join("\n"));
  }

  formatHint(hint: string): string {
    return this.paint("dim", this.#wrap(hint));
  }

  formatRefusal(reason: string): string {
    return this.paint("red", this.#wrap(`> ${reason}`));
  }

  #wrap(text: string): string {
    const lines = wrapText(escapeControls(text), this.width);
    return (lines.length > MAX_HINT_LINES ? [...lines.slice(0, MAX_HINT_LINES - 1), "…"] : lines).join("\n");
  }

  /** Prints text that is already escaped. While answers are repeated, it is on the screen from the first time. */
  print(text: string): void {
    const conversation = this.#conversation;
    if (conversation !== undefined && conversation.next < conversation.steps.length) return;
    this.streams.output.write(`${text}\n`);
    for (const line of stripVTControlCharacters(text).split("\n"))
      this.#rows.printed += Math.ceil(displayWidth(line) / (this.width + 1)) || 1;
  }

  /** Turns on bracketed paste, so that a pasted line end or tab can be told from a key. It gives the way to turn it off. */
  markPastes(): () => void {
    this.streams.output.write("\x1b[?2004h");
    return () => void this.streams.output.write("\x1b[?2004l");
  }

  /** Rows that others print cannot be counted, so none above them can be erased either. */
  keepScreen(): void {
    this.#rows.kept = this.#rows.printed;
  }

  /** See `PersonAsker.converse`. */
  async converse<Result>(work: () => Promise<Result>, canLeave: boolean): Promise<Result | undefined> {
    const { printed: firstRow, lastAnswer } = this.#rows;
    const conversation: Conversation = (this.#conversation = { steps: [], canLeave, next: 0, undone: new Map() });
    try {
      for (;;) {
        try {
          return await work();
        } catch (error) {
          if (!(error instanceof GoBack)) throw error;
        }
        const step = conversation.steps.pop();
        this.#eraseFrom(step ? (conversation.steps.at(-1)?.endRow ?? firstRow) : lastAnswer);
        if (step === undefined) return undefined;
        conversation.undone.set(step.key, step.answer);
        conversation.next = 0;
      }
    } finally {
      this.#conversation = undefined;
    }
  }

  #eraseFrom(row: number): void {
    const rows = this.#rows;
    const count = rows.printed - Math.max(row, rows.kept);
    if (count > 0) this.streams.output.write(`\x1b[${count}A\x1b[J`);
    this.#rows = { ...rows, printed: row, kept: Math.min(rows.kept, row) };
  }

  async ask<Answer>({ label, key = label, turn = "step", show, describe }: Prompt<Answer>): Promise<Answer> {
    const conversation = turn === "separate" ? undefined : this.#conversation;
    if (conversation !== undefined) {
      const step = conversation.steps[conversation.next];
      if (step?.key === key) {
        conversation.next++;
        return step.answer as Answer;
      }
      // A check may come out differently this time and lead to another question. The later answers no longer apply.
      conversation.steps.length = conversation.next;
    }
    const frame: Frame<Answer> = {
      terminal: this,
      canGoBack: conversation !== undefined && (conversation.steps.length > 0 || conversation.canLeave),
      previous: conversation?.undone.get(key) as Answer | undefined,
    };
    const asking = this.#queue.then(async () => {
      const answer = await this.#show((context) => show(frame, context));
      if (answer === BACK) throw new GoBack();
      const { paint } = this;
      this.#rows.lastAnswer = this.#rows.printed;
      const [question, shown] = [escapeControls(label), escapeToOneLine(describe(answer))];
      this.print(`${paint("green", "✔")} ${paint("bold", question)} ${paint("cyan", shown)}`);
      return answer;
    });
    this.#queue = asking.catch(() => undefined);
    const answer = await asking;
    if (conversation !== undefined && turn === "step") {
      conversation.next = conversation.steps.push({ key, answer, endRow: this.#rows.printed });
      conversation.undone.delete(key);
    }
    return answer;
  }

  /** Shows a prompt, and turns every way of leaving it into an interruption. */
  async #show<Answer>(prompt: (context: PromptContext) => Promise<Answer>): Promise<Answer> {
    const { signal } = this.#leaving;
    const { input, output } = this.streams;
    if (signal.aborted) throw interruption();
    // Without a listener, a signal would end the process with the terminal in raw mode.
    const leave = (name: keyof typeof EXIT_CODES): void => {
      process.once("exit", () => (process.exitCode = EXIT_CODES[name]));
      this.#leaving.abort();
    };
    for (const name of Object.keys(EXIT_CODES)) process.on(name, leave);
    try {
      return await prompt({ input, output, signal, clearPromptOnDone: true });
    } catch (error) {
      if (!signal.aborted && (error as Error).name !== "ExitPromptError") throw error;
      // In a prompt, Ctrl-C is only a key. A command that watches `context.signal` must hear of it too.
      if (!signal.aborted) process.emit("SIGINT", "SIGINT");
      throw interruption();
    } finally {
      for (const name of Object.keys(EXIT_CODES)) process.off(name, leave);
      // readline leaves stdin paused, and a command that then listens for its "data" would never get any.
      if (input.isPaused()) Object.assign(input, { readableFlowing: null });
    }
  }
}

/** Replaces what is typed. readline changes its line at Enter, Tab and the arrow keys, before a prompt hears of them. */
export function setLine(editor: Editor, text: string): void {
  editor.clearLine(0);
  editor.write(text);
}
