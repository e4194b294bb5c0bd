// Runs prompts and completion inside the test's process, on a terminal that is only a list of rows.
import { once } from "node:events";
import { join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { expect } from "vitest";
import { answerShell } from "../../../src/framework/frontends/completion/answer.js";
import { createPrompts } from "../../../src/framework/frontends/prompts/prompt-mode.js";
import { createTerminalAsker } from "../../../src/framework/frontends/prompts/terminal/terminal-prompts.js";
import { Terminal } from "../../../src/framework/frontends/prompts/terminal/terminal.js";
import type { Program } from "../../../src/framework/runtime/program/program.js";
import { dispatch } from "../../../src/framework/runtime/run/dispatch.js";
import { createTerminalFrontend } from "../../../src/framework/runtime/run/terminal-frontend.js";
import { folderWith } from "../../support/cli.js";
import { splitWords } from "../../support/in-process.js";
import { buildShared } from "../../support/shared-build.js";

export const [DOWN, UP, ESC] = ["\x1b[B", "\x1b[A", "\x1b"];
/** What a terminal sends for a paste, once it has been asked to mark them. */
export const asPaste = (text: string) => `\x1b[200~${text.replaceAll("\n", "\r")}\x1b[201~`;

const DEPOT = String.raw`
import { readFileSync } from "node:fs";
import { command, shared, topic, type Context, type Count, type Duration, type FilePath, type Integer, type Secret } from "mytool";
import { z } from "zod";

/** Where the depot is. */
@shared({ global: true, parameters: { site: { short: "s", complete: () => ["north", "south"] }, verbose: { short: "v" } } })
export class Site {
  /** @param site - Which site. @param verbose - Says more. */
  constructor(readonly site = "north", readonly verbose: Count = 0) {}
}

/** Keeps the books. */
@topic("books")
export class Books {
  constructor(private readonly ledger: "draft" | "final" = "draft") {}
  /** Closes the year. */
  @command({ keywords: ["accounts"] })
  close() { return this.ledger; }
}

type Target =
  | { kind: "s3"; /** The bucket. */ bucket: string; size?: Integer }
  | { kind: "disk"; folder: string; size?: "small" | "large" };
type Login = { /** An API token. */ token: string } | { user: string; password: Secret };
const Server = z
  .object({ mail: z.email(), port: z.number().max(65535).default(80), tls: z.boolean().default(false) })
  .refine(({ port, tls }) => port !== 443 || tls, { path: ["port"], message: "443 needs tls" });

export class Depot {
  /** Shows what is in stock. */
  @command({ main: true })
  stock(...items: ("nails" | "screws")[]) { return items.join(" "); }

  /** Saves the stock list. */
  @command()
  save(target: Target) { return JSON.stringify(target); }

  /** Signs in. */
  @command()
  signIn(login: Login) { return Object.keys(login).join(" "); }

  /** Formats the list. */
  @command({ parameters: { tabs: { conflicts: ["spaces"] }, key: { requires: ["signer"], group: "Signing" }, signer: { group: "Signing" } } })
  format(options: { tabs?: boolean; spaces?: number; key?: string; signer?: string; wait?: Duration }) { return JSON.stringify(options); }

  /** Sums a column. */
  @command({
    parameters: {
      file: { exists: true },
      limit: { env: "DEPOT_LIMIT" },
      column: { complete: (_prefix, { file }) => readFileSync(String(file), "utf8").trim().split(",") },
      probe: { complete: (_prefix, values) => [JSON.stringify(values)] },
    },
  })
  sum(file: FilePath, column: string, options: { limit?: Integer; pin?: Secret; maxSize?: Duration; probe?: string } = {}) { return column; }

  /** Counts. */
  @command({ validate: (from: number, to: number) => from <= to || "It cannot count down." })
  count(from: number, to: number) { return to - from; }

  /** Serves the list. */
  @command()
  serve(server: z.infer<typeof Server>) { return JSON.stringify(server); }

  /** Reads rows. @remarks It draws no histogram. */
  @command()
  async tally(rows: AsyncIterable<string>) { let count = 0; for await (const _row of rows) count++; return count; }

  /** Moves a pallet. */
  @command({ writes: true })
  move(context: Context, pallet: string, dryRun = false) {
    if (pallet === "loose" && dryRun) context.fail("It is loose.");
    if (pallet === "stuck") throw new Error("It is stuck.");
    return (dryRun ? "would move " : "moved ") + pallet;
  }

  /** Scraps a pallet. */
  @command({ destructive: { unless: "pretend" } })
  scrap(pallet: string, pretend = false) { return (pretend ? "would scrap " : "scrapped ") + pallet; }

  /** Labels a crate. */
  @command()
  label(crate: { kind: "box"; line: [string, ...string[]]; to: "all" | string[]; size?: [number, number]; marks?: ("up" | "dry")[]; heavy?: boolean } | { kind: "bag" }) {
    return JSON.stringify(crate);
  }

  /** Searches. */
  @command({ style: "gnu", parameters: { regexp: { short: "e" }, all: { short: "a" }, mode: { short: "m" }, host: { short: "h" } } })
  find(options: { regexp?: "-x" | "y"; all?: boolean; mode?: "fast" | "slow"; colour?: boolean | "auto"; host?: "one"; json?: "raw" }, ...files: FilePath[]) {}
}
`;

/** Builds a program that uses every feature of a whole program, and gives its folder. */
export const buildDepot = (): string => buildShared("depot", DEPOT, ["zod"]);

/** Follows the few escape codes that the prompts write. */
class Screen extends Writable {
  readonly rows = 24;
  readonly #lines: string[][] = [[]];
  #row = 0;
  #column = 0;

  constructor(readonly columns: number) {
    super({ decodeStrings: false });
  }

  get text(): string {
    return this.#lines
      .map((line) =>
        Array.from(line, (cell) => cell ?? " ")
          .join("")
          .trimEnd(),
      )
      .join("\n")
      .trimEnd();
  }

  override _write(chunk: unknown, _encoding: string, done: () => void): void {
    for (const [character, digits, code] of String(chunk).matchAll(/\x1b\[\??(\d*)([A-Za-z])|[^]/gu)) {
      const count = Number(digits || 1);
      if (code === "A") this.#row = Math.max(0, this.#row - count);
      else if (code === "B") this.#row += count;
      else if (code === "G") this.#column = count - 1;
      else if (code === "K") this.#lines[this.#row] = [];
      else if (code === "J") this.#lines.length = this.#row;
      else if (code === undefined) {
        if (character === "\n" || this.#column === this.columns) [this.#row, this.#column] = [this.#row + 1, 0];
        if (character !== "\n") (this.#lines[this.#row] ??= [])[this.#column++] = character;
      }
    }
    done();
    this.emit("drawn");
  }

  /** Each prompt ends its output, which a real terminal ignores too. */
  override end(): this {
    return this;
  }

  /** Waits until the screen shows the text. */
  async see(text: string | RegExp): Promise<void> {
    const isShown = () => (typeof text === "string" ? this.text.includes(text) : text.test(this.text));
    const signal = AbortSignal.timeout(60_000);
    while (!isShown()) {
      if (signal.aborted) throw new Error(`The screen does not show ${text}:\n${this.text}`);
      await once(this, "drawn", { signal }).catch(() => undefined);
    }
  }
}

type Environment = Record<string, string | undefined>;

function createFrontend(env: Environment, screen: Screen, input: PassThrough) {
  const output = { text: "" };
  const io = {
    env,
    stdin: input,
    stdout: { isTerminal: false, width: undefined, write: async (data: unknown) => void (output.text += data) },
    stderr: { isTerminal: true, width: screen.columns, write: async (data: unknown) => void screen.write(data) },
    isAttended: true,
    hasPipedInput: false,
    watchInterrupt: () => new AbortController().signal,
    divertConsole: () => undefined,
  };
  const prompts = createPrompts(createTerminalAsker(new Terminal(env, { input, output: screen })));
  const services = { loadPrompts: async () => prompts, loadTextReader: () => Promise.reject(), complete: answerShell };
  return { frontend: createTerminalFrontend(io, services), output };
}

/** Runs a command line. Each step waits for a text, and then types. */
export async function converse(
  program: Program,
  line: string,
  steps: [see: string | RegExp, keys: string][],
  { columns = 200, env = {} }: { columns?: number; env?: Environment } = {},
) {
  const state = env.XDG_STATE_HOME ?? folderWith();
  const [screen, input] = [new Screen(columns), new PassThrough()];
  const { frontend, output } = createFrontend({ XDG_STATE_HOME: state, ...env }, screen, input);
  const running = dispatch(program, splitWords(line), frontend);
  for (const [text, keys] of steps) {
    await screen.see(text);
    // The prompt that was drawn starts to listen only after that.
    await setImmediate();
    input.write(keys);
  }
  void running.then(() => screen.write("\nended"));
  await screen.see(/ended$/);
  return {
    status: await running,
    stdout: output.text,
    screen: screen.text.replace(/\s*ended$/, ""),
    commandLine: /without the questions:\n +(.*)/.exec(screen.text)?.[1],
    state,
    history: join(state, program.words[0]!, "history/commands.json"),
  };
}

/** The answer to a shell that asks what may end the line. */
export async function askShell(program: Program, argv: string[], env: Environment = {}): Promise<string> {
  const screen = new Screen(80);
  const { frontend, output } = createFrontend({ ...process.env, ...env }, screen, new PassThrough());
  expect([await dispatch(program, ["__complete", ...argv], frontend), screen.text]).toEqual([0, ""]);
  return output.text;
}
