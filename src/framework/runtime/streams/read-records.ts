// Splits the bytes of a stream into records, in constant memory: lines, JSON values, or rows of delimited text.
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { CommandError } from "../../api/errors.js";
import { membersOf } from "../../spec/inspect.js";
import type { ValueType } from "../../spec/types.js";
import { rulesOf } from "../../spec/values/kinds.js";
import { Word } from "../../spec/values/parse-scalar.js";
import { countLineEnds, MAX_RECORD_LENGTH, refuseLength, splitJson } from "./split-json.js";

/** For a header's names, what each column should hold where that is not text. Undefined where a needed column is missing. */
export type ExpectedColumns = (
  names: readonly string[],
) => readonly ("number" | "date" | "boolean" | undefined)[] | undefined;

/**
 * Reads delimited text of any dialect, in batches of rows under the header's names, each with its line number. The cells of
 * a column that is expected to hold numbers, dates or booleans come in their plain spelling, such as 1234.5 for 1.234,5.
 */
export type TextReader = (
  bytes: AsyncIterable<Uint8Array>,
  name: string,
  warn: (message: string) => void,
  expect?: ExpectedColumns,
) => AsyncIterable<{
  readonly names: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly lines: readonly number[];
}>;

export interface RecordBatch {
  /** The header, where each record is the cells of a row. Otherwise a record is a `Word` or a JSON value. */
  readonly names?: readonly string[];
  readonly data: readonly unknown[];
  readonly lines: readonly number[];
}

interface Source {
  /** The file, for messages. */
  readonly name: string;
  warn(message: string): void;
  loadTextReader(): Promise<TextReader>;
  readonly expectColumns?: ExpectedColumns;
}

/** The type of the items and the first characters decide the format. Input that is compressed with gzip is unpacked. */
export async function* readRecords(
  input: AsyncIterable<Uint8Array>,
  item: ValueType,
  source: Source,
): AsyncGenerator<RecordBatch> {
  const { name } = source;
  const members = membersOf(item);
  const isRow = members.some(({ kind }) => kind === "object" || kind === "map");
  const isArray = members.some(({ kind }) => kind === "list" || kind === "tuple");
  const isAnything = item.kind === "json" || item.kind === "unknown";
  // One sign tells a line of text. An opening bracket needs the sign after it.
  const isEnough = (head: Buffer): boolean =>
    head[0] === 0x1f ? head.length > 1 : /[^[].|^[^[]$/s.test(readSigns(head));

  let { head, bytes } = await peek(input, isEnough);
  if (head[0] === 0x1f && head[1] === 0x8b)
    ({ head, bytes } = await peek(
      pipeline(Readable.from(bytes), createGunzip(), () => undefined),
      isEnough,
    ));
  const signs = readSigns(head);
  const text = (): AsyncIterable<string> => decode(bytes, head, name);

  if (isRow && signs !== "" && !/^(\{|\[[{\]])/.test(signs)) {
    for await (const { names, rows, lines } of (await source.loadTextReader())(
      bytes,
      name,
      source.warn,
      source.expectColumns,
    ))
      yield { names, data: rows, lines };
  } else if (isRow || isArray || (isAnything && /^[[{]/.test(signs))) {
    yield* splitJson(text(), name, isArray ? /^\[[[\]]/.test(signs) : signs.startsWith("["));
  } else if (
    signs.startsWith("[") &&
    !members.some((member) => rulesOf(member).holds === "string" || member.kind === "regexp")
  ) {
    yield* splitJson(text(), name, true);
  } else yield* splitIntoLines(text(), name, item.kind === "string");
}

/** The first two characters that are neither spaces nor a byte-order mark, in UTF-8 or UTF-16. */
function readSigns(head: Buffer): string {
  return head
    .toString("latin1", 0, 65_536)
    .replace(/^(\xef\xbb\xbf|\xef\xbb?$|\xff\xfe?|\xfe\xff?)/, "")
    .replace(/[\0\s]/g, "")
    .slice(0, 2);
}

/** Reads as little as tells the format, so that a slow pipe is not held up. `bytes` is the whole input, from its start. */
async function peek(
  input: AsyncIterable<Uint8Array>,
  isEnough: (head: Buffer) => boolean,
): Promise<{ head: Buffer; bytes: AsyncIterable<Uint8Array> }> {
  const iterator = input[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (!isEnough(head) && head.length < 65_536) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* replay(): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head, bytes: replay() };
}

async function* decode(bytes: AsyncIterable<Uint8Array>, head: Buffer, name: string): AsyncGenerator<string> {
  const encoding =
    head[0] === 0xff && head[1] === 0xfe ? "utf-16le" : head[0] === 0xfe && head[1] === 0xff ? "utf-16be" : "utf-8";
  const decoder = new TextDecoder(encoding, { fatal: true });
  let line = 1;
  const read = (chunk?: Uint8Array): string => {
    try {
      const text = decoder.decode(chunk, { stream: chunk !== undefined });
      line += countLineEnds(text, 0, text.length);
      return text;
    } catch (cause) {
      // The chunk may open inside a character, so the fault is looked for after that.
      const lenient = new TextDecoder(encoding).decode(chunk);
      const at = line + countLineEnds(lenient, 0, lenient.search(/(?<=[^\ufffd])\ufffd/));
      throw new CommandError(`${name}, line ${at}: this is not valid ${encoding.toUpperCase()}. Save it as UTF-8.`, {
        code: "BAD_INPUT",
        cause,
      });
    }
  };
  for await (const chunk of bytes) yield read(chunk);
  yield read();
}

/** @param keepsBlank - An empty line is an item too, as it is among strings. */
async function* splitIntoLines(
  pieces: AsyncIterable<string>,
  name: string,
  keepsBlank: boolean,
): AsyncGenerator<RecordBatch> {
  let [partial, line] = ["", 0];
  const toBatch = (texts: readonly string[]): RecordBatch => {
    const [data, lines]: [Word[], number[]] = [[], []];
    for (const text of texts) {
      line++;
      if (!keepsBlank && text.trim() === "") continue;
      data.push(new Word(text.endsWith("\r") ? text.slice(0, -1) : text));
      lines.push(line);
    }
    return { data, lines };
  };
  for await (const piece of pieces) {
    const texts = piece.split("\n");
    texts[0] = partial + texts[0];
    partial = texts.pop() ?? "";
    yield toBatch(texts);
    if (partial.length > MAX_RECORD_LENGTH) throw refuseLength(name, line + 1);
  }
  if (partial !== "") yield toBatch([partial]);
}
