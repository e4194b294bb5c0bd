// Gathers what a run returns and says into the reply to a tool call, within the cap.
import { isUtf8 } from "node:buffer";
import { stripVTControlCharacters } from "node:util";
import type { CallToolResult } from "@modelcontextprotocol/server";
import { formatBytes } from "../../util/units.js";
import type { Outcome, RunEvent } from "../child/runner.js";

type Content = CallToolResult["content"][number];

/** Of the log, and again of the warnings and errors. */
const MAX_MESSAGES_LENGTH = 4000;

/** The start of a stream of bytes. */
class Head {
  readonly #pieces: Buffer[] = [];
  size = 0;

  constructor(private readonly maxBytes: number) {}

  add(bytes: Buffer): void {
    if (this.size < this.maxBytes) this.#pieces.push(bytes.subarray(0, this.maxBytes - this.size));
    this.size += bytes.length;
  }

  get isCut(): boolean {
    return this.size > this.maxBytes;
  }

  get bytes(): Buffer {
    return Buffer.concat(this.#pieces);
  }
}

export class Reply {
  readonly #parts: Readonly<Record<"rows" | "json" | "text" | "stdout", Head>>;
  #hasRows = false;
  #log = "";
  #alerts = "";

  constructor(private readonly maxBytes: number) {
    const make = (): Head => new Head(maxBytes);
    // As an array, the lines take one byte more.
    this.#parts = { rows: new Head(maxBytes - 1), json: make(), text: make(), stdout: make() };
  }

  /** Whether the result has passed the cap, so that no more of it is of use. */
  get isFull(): boolean {
    const { rows, json, text } = this.#parts;
    return rows.isCut || json.isCut || text.isCut;
  }

  add(event: RunEvent): void {
    if (event.kind === "rows") {
      this.#hasRows = true;
      this.#parts.rows.add(Buffer.from(event.lines));
    } else if (event.kind === "json" || event.kind === "text") {
      this.#parts[event.kind].add(Buffer.from(event.base64, "base64"));
    } else if (event.kind === "printed") {
      if (event.stream === "stdout") this.#parts.stdout.add(Buffer.from(event.text));
      else this.#log = keepEnd(this.#log + event.text);
    } else if (event.kind === "message") {
      if (event.level === "log") this.#log = keepEnd(`${this.#log}${event.text}\n`);
      else this.#alerts = keepEnd(`${this.#alerts}${event.level === "error" ? "Error" : "Warning"}: ${event.text}\n`);
    }
  }

  /** @param wasStopped - Whether the server stopped the run because the reply was full. */
  finish(outcome: Outcome, wasStopped: boolean): CallToolResult {
    const { rows, json, text, stdout } = this.#parts;
    // What a command prints is its result only when it returns none.
    const result = this.#hasRows ? rows : ([json, text].find(({ size }) => size > 0) ?? stdout);
    const printed = result === stdout ? "" : keepEnd(stdout.bytes.toString());
    const notes = [
      result.isCut && this.#describeCut(result === rows, wasStopped),
      this.#alerts,
      printed && `Printed:\n${printed}`,
      this.#log && `Log:\n${this.#log}`,
    ];
    const content = [
      ...(outcome.kind === "failed" ? [makeText(describeFailure(outcome))] : []),
      ...(result === rows ? [makeText(`[${this.#listRows().join(",")}]`)] : showBytes(result, result === json)),
      ...notes.flatMap((note) => (note ? [makeText(stripVTControlCharacters(note).trimEnd())] : [])),
    ];
    const isError = outcome.kind === "failed" || (outcome.kind === "cancelled" && !wasStopped);
    return { content: content.length > 0 ? content : [makeText(isError ? "Cancelled." : "Done.")], isError };
  }

  /** Only whole items. */
  #listRows(): string[] {
    return this.#parts.rows.bytes.toString().split("\n").slice(0, -1);
  }

  #describeCut(isList: boolean, wasStopped: boolean): string {
    const kept = isList ? `its first ${this.#listRows().length} items` : "its start";
    const fate = wasStopped ? "Ask for less." : "The command was not stopped.";
    return `Truncated: the result is over the limit of ${formatBytes(this.maxBytes)}, and this is only ${kept}. ${fate}`;
  }
}

function makeText(text: string): Content {
  return { type: "text", text };
}

function keepEnd(text: string): string {
  return text.length > MAX_MESSAGES_LENGTH
    ? `…${text.slice(1 - MAX_MESSAGES_LENGTH).replace(/^[\udc00-\udfff]/, "")}`
    : text;
}

/** The same document as a failure under `--json`. */
function describeFailure({ failure, exitCode }: Outcome & { kind: "failed" }): string {
  const { code = "FAILED", message = `The command failed, with exit code ${exitCode}.` } = failure ?? {};
  return JSON.stringify({ error: { code, message } });
}

function showBytes({ bytes, isCut }: Head, isJson: boolean): Content[] {
  if (bytes.length === 0) return [];
  // The cut may fall inside a character.
  const text = (isCut ? [0, 1, 2, 3] : [0]).map((drop) => bytes.subarray(0, bytes.length - drop)).find(isUtf8);
  if (text !== undefined) return [makeText(isJson ? text.toString().trimEnd() : text.toString())];
  const resource = { uri: "result:bytes", mimeType: "application/octet-stream", blob: bytes.toString("base64") };
  return [{ type: "resource", resource }];
}
