// A workbook is a zip archive of XML files, which its standard calls parts. This file streams them, within limits.
import { pipeline } from "node:stream";
import { crc32, createInflateRaw } from "node:zlib";
import { CommandError } from "mytool";
import { Parser } from "saxen";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { show } from "../messages.js";
import { readChunks, type RandomAccess } from "./spool.js";

/** The most that each kind of part may unpack to. Sheets are streamed; the shared strings stay in memory. */
export const PART_LIMITS = { sheet: 2_000_000_000, strings: 256_000_000, other: 64_000_000 } as const;
/** Real sheets shrink to between a fifth and a fortieth. A large part that shrank far more is a zip bomb. */
const MOST_EXPANSION = 200;
const EXPANSION_CHECKED_FROM = 32_000_000;
const MOST_PARTS = 20_000;
/** The longest text or tag. Excel allows a cell 32,767 characters. */
export const MOST_TOKEN_CHARACTERS = 4_000_000;
const DEFLATED = 8;

/** Receives XML, with no namespace prefix on the names of elements. An empty element is opened and closed. */
export interface XmlHandler {
  /** The attributes are as written: see `decodeXml`. */
  open(name: string, getAttributes: () => Readonly<Record<string, string | undefined>>): void;
  close?(name: string): void;
  text?(text: string): void;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** saxen's own decoder is not used, because it garbles a reference to a character past U+FFFF, such as an emoji. */
export function decodeXml(raw: string): string {
  const text = raw.includes("\r") ? raw.replace(/\r\n?/g, "\n") : raw;
  if (!text.includes("&")) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (whole, name?: string, code?: string) => {
    if (name !== undefined) return ENTITIES[name]!;
    const point = Number(`0${code}`);
    return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
  });
}

class ZipReader extends yauzl.RandomAccessReader {
  constructor(private readonly input: RandomAccess) {
    super();
  }

  override read(into: Buffer, offset: number, length: number, at: number, done: (error: Error | null) => void): void {
    this.input.readRange(at, at + length).then((bytes) => {
      done(bytes.copy(into, offset) === length ? null : new Error("unexpected end of file"));
    }, done);
  }
}

export class Archive {
  /** How far into the file the last part has been read. */
  position = 0;

  private constructor(
    readonly name: string,
    private readonly input: RandomAccess,
    private readonly zip: ZipFile,
    private readonly entries: ReadonlyMap<string, Entry>,
    private readonly signal: AbortSignal | undefined,
  ) {}

  static async open(name: string, input: RandomAccess, signal: AbortSignal | undefined): Promise<Archive> {
    try {
      const zip = await yauzl.fromRandomAccessReaderPromise(new ZipReader(input), input.size, { autoClose: false });
      if (zip.entryCount > MOST_PARTS)
        throw tooLarge(name, `it has more than ${MOST_PARTS.toLocaleString("en")} parts`);
      const entries = new Map<string, Entry>();
      for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
      return new Archive(name, input, zip, entries, signal);
    } catch (cause) {
      if (cause instanceof CommandError) throw cause;
      const problem = "is a zip archive or an .xlsx workbook that is damaged or cut short";
      throw new CommandError(`${name} ${problem}: ${show((cause as Error).message)}.`, { code: "NOT_TEXT", cause });
    }
  }

  has(path: string): boolean {
    return this.entries.has(path.toLowerCase());
  }

  damaged(problem: string, cause?: unknown): CommandError {
    return new CommandError(`${this.name} is a damaged workbook: ${problem}.`, { code: "BAD_WORKBOOK", cause });
  }

  /** Refuses a part by the size that the archive states. Unpacking stops at that size, so it cannot be understated. */
  check(path: string, limit: number): Entry {
    const entry = this.entries.get(path.toLowerCase());
    if (entry === undefined) throw this.damaged(`it has no part ${show(path)}`);
    const size = entry.uncompressedSize;
    const unpacks = `${show(path)} unpacks to ${Math.ceil(size / 1e6)} MB`;
    if (size > limit) throw tooLarge(this.name, `${unpacks}, and the limit is ${limit / 1e6} MB`);
    if (size > EXPANSION_CHECKED_FROM && size > MOST_EXPANSION * entry.compressedSize)
      throw tooLarge(this.name, `${unpacks}, and the limit is ${MOST_EXPANSION} times its packed size`);
    if (!entry.canDecodeFileData()) throw this.damaged(`${show(path)} is encrypted, or packed in an unknown way`);
    return entry;
  }

  /** Parses a whole part. */
  async parse(path: string, limit: number, handler: XmlHandler): Promise<void> {
    const steps = this.parseInSteps(path, limit, handler);
    while (!(await steps.next()).done);
  }

  /** Parses a part, and pauses after each chunk of it. */
  async *parseInSteps(path: string, limit: number, handler: XmlHandler): AsyncGenerator<void, void, undefined> {
    let [depth, sinceTag] = [0, 0];
    const localName = (name: string): string => name.slice(name.indexOf(":") + 1);
    const parser = new Parser()
      .on("openTag", (name, getAttributes) => {
        depth++;
        sinceTag = 0;
        handler.open(localName(name), getAttributes);
      })
      .on("closeTag", (name) => {
        depth--;
        handler.close?.(localName(name));
      })
      .on("text", (text) => handler.text?.(decodeXml(text)))
      .on("cdata", (text) => handler.text?.(text))
      .on("error", (error) => {
        throw this.damaged(`${show(path)} is not valid XML: ${show(error.message)}`, error);
      });
    for await (const text of this.#readText(path, this.check(path, limit))) {
      if (sinceTag > MOST_TOKEN_CHARACTERS)
        throw tooLarge(this.name, `${show(path)} has a text of more than ${MOST_TOKEN_CHARACTERS / 1e6} MB`);
      sinceTag += text.length;
      parser.write(text);
      yield;
    }
    parser.end();
    if (depth !== 0) throw this.damaged(`${show(path)} is cut short`);
  }

  async *#readText(path: string, entry: Entry): AsyncGenerator<string, void, undefined> {
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    let [size, checksum] = [0, 0];
    try {
      const { fileDataStart } = await this.zip.readLocalFileHeaderPromise(entry, { minimal: true });
      const packed = readChunks(this.input, fileDataStart, fileDataStart + entry.compressedSize);
      // The callback has nothing to do: a failure also ends the iteration.
      const chunks: AsyncIterable<Buffer> =
        entry.compressionMethod === DEFLATED
          ? pipeline(packed, createInflateRaw({ chunkSize: 1 << 18 }), () => undefined)
          : packed;
      for await (const chunk of chunks) {
        this.signal?.throwIfAborted();
        size += chunk.length;
        if (size > entry.uncompressedSize) throw this.damaged(`${show(path)} unpacks to more than its stated size`);
        checksum = crc32(chunk, checksum);
        if (size === entry.uncompressedSize && checksum !== entry.crc32)
          throw this.damaged(`${show(path)} fails its checksum`);
        this.position = fileDataStart + Math.floor((entry.compressedSize * size) / entry.uncompressedSize);
        const encoding = chunk[0] === 0xff ? "utf-16le" : chunk[0] === 0xfe ? "utf-16be" : "utf-8";
        decoder ??= new TextDecoder(encoding, { fatal: true });
        yield decoder.decode(chunk, { stream: true });
      }
    } catch (cause) {
      if (cause instanceof CommandError || this.signal?.aborted) throw cause;
      throw this.damaged(`${show(path)} cannot be unpacked: ${show((cause as Error).message)}`, cause);
    }
    if (size < entry.uncompressedSize) throw this.damaged(`${show(path)} is cut short`);
  }
}

export function tooLarge(name: string, problem: string): CommandError {
  return new CommandError(`${name} is past the limits for a workbook: ${problem}. Export the sheet as CSV.`, {
    code: "TOO_LARGE",
  });
}
