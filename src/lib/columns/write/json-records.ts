import { readChunks, Spool } from "../formats/spool.js";
import type { Chunks } from "../input/byte-source.js";
import { isDamaged, UTF8 } from "../input/codec.js";
import type { TextSource } from "../input/text-source.js";
import { faultAt, show } from "../messages.js";
import { MAX_RECORD_BYTES } from "../scan/batch.js";
import { Cursor, type Field, type RecordInput, type RecordSink } from "./records.js";

const [TAB, LF, CR, SPACE, QUOTE, BACKSLASH, OPEN_BRACE, CLOSE_BRACE] = [9, 10, 13, 32, 34, 92, 123, 125];
const CLOSE_BRACKET = 93;
const TRAILING_COMMA = "a comma may not come before a closing bracket";
const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const TOKENS = new RegExp(String.raw`${STRING}|[{}[\],:]|[^\s{}[\],:"]+`, "g");

/** Where the reading is between records: outside any array, or in one after its bracket, a record or a comma. */
const JsonState = { outside: 0, afterBracket: 1, afterRecord: 2, afterComma: 3 } as const;
/** For each state, what may come next and the state that it leads to. `{` stands for a whole record. */
const GRAMMAR: readonly Readonly<Record<string, number>>[] = [
  { "{": JsonState.outside, "[": JsonState.afterBracket },
  { "{": JsonState.afterRecord, "]": JsonState.outside },
  { ",": JsonState.afterComma, "]": JsonState.outside },
  { "{": JsonState.afterRecord },
];

/**
 * The objects of a JSON array or of JSON Lines.
 * `JSON.parse` alone would round long numbers, reorder keys such as "2024" and drop a repeated key.
 */
export class JsonRecords implements RecordInput {
  /** How many bytes the current pass has read. */
  position = 0;
  /** How many bytes the first pass read. Later passes stop there, although a log may have grown since. */
  size: number | undefined;
  /** Keeps the input if it is a pipe. */
  readonly #spool: Spool | undefined;

  constructor(
    private readonly source: TextSource,
    folder?: string,
  ) {
    this.#spool = source.bytes.size === undefined ? new Spool(folder) : undefined;
  }

  async *walk(sink: RecordSink, label: string): AsyncGenerator<void, void, undefined> {
    const cursor = new Float64Array(Cursor.length);
    cursor[Cursor.line] = 1;
    let window = Buffer.alloc(0);
    let [length, unfinished] = [0, 0];
    for await (const chunk of this.#read(label)) {
      if (length + chunk.length > window.length)
        window = Buffer.concat([window.subarray(0, length)], 2 * (length + chunk.length));
      length += chunk.copy(window, length);
      // A long record is scanned again only when it has doubled, which keeps the work linear.
      if (length < 2 * unfinished && length <= MAX_RECORD_BYTES) continue;
      yield* this.#takeRecords(window.subarray(0, length), cursor, sink);
      window.copyWithin(0, cursor[Cursor.at]!, length);
      unfinished = length -= cursor[Cursor.at]!;
      if (length > MAX_RECORD_BYTES)
        throw this.#fault(cursor, `the object is past the limit of ${MAX_RECORD_BYTES / 1e6} MB for a record.`);
    }
    yield* this.#takeRecords(window.subarray(0, length), cursor, sink);
    if (cursor[Cursor.at]! < length)
      throw this.#fault(cursor, "this is not valid JSON: the object that starts here is not closed.");
    if (cursor[Cursor.state] !== JsonState.outside)
      throw this.#fault(cursor, "this is not valid JSON: the array is not closed.");
  }

  close(): void {
    this.#spool?.close();
    this.source.bytes.close();
  }

  async *#read(label: string): Chunks {
    const { source, size } = this;
    const spool = this.#spool;
    let position = 0;
    for await (const whole of spool && size !== undefined ? readChunks(spool) : source.read({ peek: false })) {
      source.context?.signal.throwIfAborted();
      const chunk = whole.subarray(0, (size ?? Infinity) - position);
      this.position = position += chunk.length;
      if (size === undefined) await spool?.append(chunk);
      yield chunk;
      if (label === "") continue;
      if (size === undefined) source.reportProgress(label);
      else source.context?.progress({ label, done: position, total: size, unit: "bytes" });
    }
    this.size ??= position;
  }

  /** Takes the whole records of some bytes, and leaves the cursor after them. */
  *#takeRecords(bytes: Buffer, cursor: Float64Array, sink: RecordSink): Generator<void> {
    const isUtf8 = this.source.encoding.codec === UTF8;
    cursor[Cursor.at] = 0;
    do {
      if (isUtf8) sink.takeJson?.(bytes, cursor);
      if (sink.isFull) yield;
    } while (this.#takeToken(bytes, cursor, sink));
    yield;
  }

  /** Takes one record, or one bracket or comma. It gives false if the bytes end first. */
  #takeToken(bytes: Buffer, cursor: Float64Array, sink: RecordSink): boolean {
    let start = cursor[Cursor.at]!;
    for (let byte = bytes[start]; byte === SPACE || byte === LF || byte === CR || byte === TAB; byte = bytes[++start])
      if (byte === LF) cursor[Cursor.line]!++;
    cursor[Cursor.at] = start;
    if (start === bytes.length) return false;
    const state = GRAMMAR[cursor[Cursor.state]!]![String.fromCharCode(bytes[start]!)];
    if (cursor[Cursor.state] === JsonState.afterComma && bytes[start] === CLOSE_BRACKET)
      throw this.#fault(cursor, `this is not valid JSON: ${TRAILING_COMMA}.`);
    if (state === undefined) {
      const found = show(bytes.toString("utf8", start, start + 40).split(/[\r\n]/)[0] ?? "");
      const expected = "The input is a JSON array of objects, or JSON Lines with an object on each line.";
      throw this.#fault(cursor, `${found} is out of place. ${expected}`);
    }
    let end = start + 1;
    if (bytes[start] === OPEN_BRACE) {
      const record = this.#measureRecord(bytes, cursor);
      if (record === undefined) return false;
      end = record.end;
      sink.takeRecord(splitRecord(bytes.subarray(start, end), this.source, (problem) => this.#fault(cursor, problem)));
      cursor[Cursor.line]! += record.lines;
    }
    cursor[Cursor.at] = end;
    cursor[Cursor.state] = state;
    return true;
  }

  /** Finds the end of the object at the cursor, and how many line breaks it holds. */
  #measureRecord(bytes: Buffer, cursor: Float64Array): { readonly end: number; readonly lines: number } | undefined {
    let [depth, lines, isInString, isEscaped] = [0, 0, false, false];
    for (let at = cursor[Cursor.at]!; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (isInString) {
        if (byte === LF)
          throw this.#fault(cursor, "this is not valid JSON: a string is not closed on its line.", lines);
        isInString = isEscaped || byte !== QUOTE;
        isEscaped = !isEscaped && byte === BACKSLASH;
      } else if (byte === QUOTE) isInString = true;
      else if (byte === LF) lines++;
      else if (byte === OPEN_BRACE) depth++;
      else if (byte === CLOSE_BRACE && --depth === 0) return { end: at + 1, lines };
    }
    return undefined;
  }

  #fault(cursor: Float64Array, problem: string, linesOn = 0): Error {
    return faultAt({ file: this.source.name, line: cursor[Cursor.line]! + linesOn }, "BAD_JSON", problem);
  }
}

/** Names the usual slips that JavaScript and Python allow and JSON does not. The parser only says where they are. */
function explainSlip(json: string): string | undefined {
  const tokens = json.match(TOKENS) ?? [];
  const word = tokens.find((token) => /^(?:NaN|-?Infinity|None|undefined)$/.test(token));
  if (word !== undefined) return `JSON has no ${word}. Write null, or put it in quotes`;
  return tokens.some((token, at) => token === "," && /^[\]}]$/.test(tokens[at + 1] ?? "")) ? TRAILING_COMMA : undefined;
}

function splitRecord(bytes: Buffer, { encoding }: TextSource, fail: (problem: string) => Error): Field[] {
  const json = encoding.codec.decode(bytes, 0, bytes.length);
  if (isDamaged(json, encoding.codec, bytes, 0, bytes.length)) {
    throw fail(`the object has bytes that are not valid ${encoding.name}. Name the encoding with --encoding.`);
  }
  let keyCount: number;
  try {
    keyCount = Object.keys(JSON.parse(json) as object).length;
  } catch (error) {
    const reason = explainSlip(json) ?? (error as Error).message.replace(/\p{Cc}/gu, " ");
    throw fail(`the object that starts here is not valid JSON: ${reason}.`);
  }
  const readString = (token: string): string =>
    token.includes("\\") ? (JSON.parse(token) as string) : token.slice(1, -1);
  const tokens = json.match(TOKENS) ?? [];
  const fields: Field[] = [];
  // After the brace, each member is a name, a colon, a value and a comma.
  for (let at = 1; at < tokens.length - 1; at++) {
    const name = readString(tokens[at]!);
    let [value, depth] = ["", 0];
    at += 2;
    do {
      const token = tokens[at++]!;
      value += token;
      depth += token === "{" || token === "[" ? 1 : token === "}" || token === "]" ? -1 : 0;
    } while (depth > 0);
    const isText = value.startsWith('"');
    fields.push({ name, isText, text: isText ? readString(value) : value === "null" ? "" : value });
  }
  if (fields.length === keyCount) return fields;
  const names = fields.map(({ name }) => name);
  throw fail(
    `the object has the key ${show(names.find((name, index) => names.indexOf(name) < index) ?? "")} twice, and one value would be lost.`,
  );
}
