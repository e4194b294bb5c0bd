import { isAscii } from "node:buffer";
import { CommandError, UsageError, type Context } from "mytool";
import type { ConvertedInput } from "../formats/convert.js";
import { warn } from "../messages.js";
import { ByteSource, type Chunks, type Pass } from "./byte-source.js";
import { loadEncoding, UTF8, type Encoding } from "./codec.js";
import { detectUnmarkedUtf16, findMark, isBinary, isMostlyUtf8, recogniseOtherFormat } from "./detect-encoding.js";
import { guessCodePage } from "./guess-code-page.js";

/** The start of an input. */
export interface Head {
  readonly bytes: Buffer;
  readonly isWhole: boolean;
}

/** Where the bytes of a text come from. */
type Bytes = Pick<ByteSource, "name" | "size" | "position" | "read" | "close"> & { readonly isCompressed?: boolean };

/** How much of an input is looked at first. */
export const HEAD_SIZE = 1 << 18;

/** An input as bytes that `encoding.codec` reads: without its byte-order mark, and transcoded if it has to be. */
export class TextSource {
  encoding: Encoding = { name: "utf-8", codec: UTF8 };
  /** The byte-order mark, or no bytes. */
  mark: Buffer = Buffer.alloc(0);
  /** While there has been only ASCII, the encoding is still open. */
  #isSettled = true;
  readonly #warned = new Set<string>();

  private constructor(
    readonly bytes: Bytes,
    readonly context: Context | undefined,
    /** The workbook, Parquet or JSON of which the text is a conversion. */
    readonly converted?: ConvertedInput,
  ) {}

  static async open(path: string, label: string | undefined, context: Context | undefined): Promise<TextSource> {
    return TextSource.decode(await ByteSource.open(path, context), label, context);
  }

  static ofConverted(converted: ConvertedInput, context: Context | undefined): TextSource {
    return new TextSource(converted, context, converted);
  }

  /** @param label - The encoding, if it is known. */
  static async decode(bytes: ByteSource, label: string | undefined, context: Context | undefined): Promise<TextSource> {
    const source = new TextSource(bytes, context);
    try {
      await source.#detectEncoding(label);
      return source;
    } catch (error) {
      source.bytes.close();
      throw error;
    }
  }

  get name(): string {
    return this.bytes.name;
  }

  async *read(pass: Pass): Chunks {
    const transcode = this.encoding.transcoder?.toUtf8();
    const chunks = skipBytes(this.bytes.read(pass), this.mark.length);
    if (transcode === undefined) return yield* chunks;
    for await (const chunk of chunks) yield transcode(chunk);
    yield transcode(undefined);
  }

  /** The first `size` bytes, the same however a pipe delivers them. */
  async peek(size: number): Promise<Head> {
    const parts: Buffer[] = [];
    let length = 0;
    for await (const chunk of this.read({ peek: true, chunkSize: HEAD_SIZE + 16 })) {
      parts.push(Buffer.from(chunk));
      length += chunk.length;
      if (length > size) break;
    }
    return { bytes: Buffer.concat(parts, Math.min(length, size)), isWhole: length <= size };
  }

  /** Must be given whole lines before they are read. The first that are not ASCII decide the encoding. */
  async settleEncoding(lines: Buffer): Promise<void> {
    if (this.#isSettled || isAscii(lines)) return;
    this.#isSettled = true;
    if (isMostlyUtf8(lines)) return;
    this.encoding = await loadEncoding(await guessCodePage(lines));
    const guess = `is not UTF-8, and is read as ${this.encoding.name}`;
    warn(this.context, `${this.name} ${guess}. If its letters look wrong, name the encoding with --encoding.`);
  }

  hasWarned(topic: string): boolean {
    return this.#warned.has(topic);
  }

  /** Gives only the first warning on each topic, as a fault in one row is often in a million. */
  warnOnce(topic: string, message: string): void {
    if (this.#warned.has(topic)) return;
    this.#warned.add(topic);
    warn(this.context, message);
  }

  reportProgress(label: string): void {
    this.context?.progress({ label, done: this.bytes.position, total: this.bytes.size, unit: "bytes" });
  }

  async #detectEncoding(label: string | undefined): Promise<void> {
    const { bytes: head } = await this.peek(HEAD_SIZE);
    const mark = findMark(head);
    const found = mark?.name ?? detectUnmarkedUtf16(head);
    const other =
      recogniseOtherFormat(head) ?? ((label ?? found) === undefined && isBinary(head) ? "binary" : undefined);
    if (other !== undefined) {
      const advice =
        other === "binary"
          ? "If it is text after all, name its encoding with --encoding"
          : "Export or unpack it as text first";
      throw new CommandError(`${this.name} is ${other}. ${advice}.`, { code: "NOT_TEXT" });
    }
    // These names leave the byte order to the file.
    const family = /^utf[-_]?(16|32)$/i.exec(label ?? "")?.[1];
    const named = family === undefined ? label : found?.includes(family) ? found : `utf-${family}le`;
    this.encoding = await loadEncoding(named ?? found ?? "utf-8");
    this.#isSettled = (named ?? found) !== undefined;
    if (mark === undefined) return;
    const { transcoder, codec } = this.encoding;
    if (!(transcoder?.fromUtf8(Buffer.from("\ufeff")) ?? codec.encode("\ufeff")).equals(mark.bytes)) {
      throw new UsageError(`${this.name} starts with the mark of ${mark.name}, not ${label}. Leave out --encoding.`);
    }
    this.mark = mark.bytes;
  }
}

/** The chunks without their first `count` bytes. */
export async function* skipBytes(chunks: Chunks, count: number): Chunks {
  for await (const chunk of chunks) {
    if (count < chunk.length) yield chunk.subarray(count);
    count = Math.max(0, count - chunk.length);
  }
}
