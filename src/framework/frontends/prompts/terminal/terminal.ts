// Runs inquirer's prompts on stderr, one at a time, and turns every way of leaving one into an interruption.
import type { Io } from "../../../runtime/run/frontend.js";
import { interruption } from "../../../util/describe-error.js";
import { escapeControls } from "../../../util/escape.js";
import { createPaint, type Paint } from "../../../util/style.js";

export interface PromptContext {
  readonly output: NodeJS.WriteStream;
  readonly signal: AbortSignal;
}

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;

export class Terminal {
  readonly paint: Paint;
  readonly #leaving = new AbortController();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(readonly io: Io) {
    this.paint = createPaint(true, io.env);
  }

  /** The last column is left free, since terminals differ on when they wrap. */
  get width(): number {
    return Math.max(20, this.io.stderr.width ?? 80) - 1;
  }

  /** How many lines a list can take, with room for its question and hint. */
  get pageSize(): number {
    return Math.max(3, Math.min(15, (process.stderr.rows || 24) - 8));
  }

  /** The line of keys under a prompt. On a narrow terminal it breaks between two of them. */
  formatKeys(tips: readonly string[]): string {
    const lines: string[] = [];
    for (const tip of tips) {
      const longer = `${lines.at(-1)} • ${tip}`;
      if (lines.length > 0 && longer.length <= this.width) lines[lines.length - 1] = longer;
      else lines.push(tip);
    }
    return this.paint("dim", lines.join("\n"));
  }

  tell(style: Parameters<Paint>[0], text: string): void {
    process.stderr.write(`${this.paint(style, escapeControls(text))}\n`);
  }

  run<Answer>(prompt: (context: PromptContext) => Promise<Answer>): Promise<Answer> {
    const answer = this.#turn.then(() => this.#runNow(prompt));
    this.#turn = answer.catch(() => undefined);
    return answer;
  }

  async #runNow<Answer>(prompt: (context: PromptContext) => Promise<Answer>): Promise<Answer> {
    const { signal } = this.#leaving;
    if (signal.aborted) throw interruption();
    // Without a listener, a signal would end the process with the cursor hidden.
    const leave = (name: keyof typeof EXIT_CODES): void => {
      process.once("exit", () => (process.exitCode = EXIT_CODES[name]));
      this.#leaving.abort();
    };
    for (const name of Object.keys(EXIT_CODES)) process.on(name, leave);
    try {
      return await prompt({ output: process.stderr, signal });
    } catch (error) {
      if (!signal.aborted && (error as Error).name !== "ExitPromptError") throw error;
      // In a prompt, Ctrl-C is only a key. A command that watches `context.signal` must hear of it too.
      if (!signal.aborted) process.emit("SIGINT", "SIGINT");
      throw interruption();
    } finally {
      for (const name of Object.keys(EXIT_CODES)) process.off(name, leave);
      // readline leaves stdin paused, and a command that then listens for its "data" would never get any.
      if (process.stdin.isPaused()) Object.assign(process.stdin, { readableFlowing: null });
    }
  }
}
