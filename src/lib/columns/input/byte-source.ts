import { open, stat } from "node:fs/promises";
import { CommandError, openInput, type Context } from "mytool";

/** A small file gets small buffers, but not smaller than this: it may be growing, or state no size, as those in /proc do. */
const LEAST_CHUNK = 1 << 12;

/** A chunk is valid until the next is asked for. */
export type Chunks = AsyncGenerator<Buffer, void, undefined>;

/** How to go through an input. A pipe keeps what a `peek` reads, and gives it again. */
export interface Pass {
  readonly peek: boolean;
  readonly chunkSize?: number;
}

/** The bytes of a file or a pipe, with gzip undone. They can be peeked at before they are read. */
export class ByteSource {
  /** How many bytes of the file, as stored, the current pass has read. */
  position = 0;
  isCompressed = false;
  readonly #kept: Buffer[] = [];
  #pipe: Chunks | undefined;
  #isSpent = false;

  private constructor(
    private readonly path: string,
    /** The size of a regular file. A pipe has none. */
    readonly size: number | undefined,
    private readonly context: Context | undefined,
    /** What messages call the input. */
    readonly name = path,
  ) {}

  static ofStandardInput(name: string, context: Context | undefined): ByteSource {
    return new ByteSource("-", undefined, context, name);
  }

  static async open(path: string, context: Context | undefined): Promise<ByteSource> {
    if (path === "-") return ByteSource.ofStandardInput("standard input", context);
    const stats = await stat(path).catch((cause: NodeJS.ErrnoException) => {
      throw cause.code === "ENOENT" ? new CommandError(`${path}: no such file.`, { code: "ENOENT", cause }) : cause;
    });
    if (stats.isDirectory()) throw new CommandError(`${path} is a folder, not a file.`, { code: "EISDIR" });
    return new ByteSource(path, stats.isFile() ? stats.size : undefined, context);
  }

  async *read({ peek, chunkSize = 1 << 20 }: Pass): Chunks {
    if (this.size !== undefined)
      return yield* this.#decompress(this.#readFile(Math.min(chunkSize, this.size + LEAST_CHUNK)));
    if (this.#isSpent) throw new CommandError(`${this.name} can be read only once.`);
    this.#isSpent = !peek;
    yield* peek ? [...this.#kept] : this.#kept.splice(0);
    this.#pipe ??= this.#decompress(this.#readPipe());
    for (let step = await this.#pull(this.#pipe); !step.done; step = await this.#pull(this.#pipe)) {
      if (peek) this.#kept.push(Buffer.from(step.value));
      yield step.value;
    }
  }

  /** Lets go of a pipe. It is not awaited, as a pipe may be silent for ever. */
  close(): void {
    this.#pipe?.return().catch(() => undefined);
  }

  /** The next chunk of a pipe, unless the command is interrupted while it waits. */
  #pull(pipe: Chunks): Promise<IteratorResult<Buffer, void>> {
    const signal = this.context?.signal;
    signal?.throwIfAborted();
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      void pipe
        .next()
        .then(resolve, reject)
        .finally(() => signal?.removeEventListener("abort", abort));
    });
  }

  async *#readPipe(): Chunks {
    for await (const chunk of openInput(this.path, this.context)) {
      this.position += chunk.length;
      yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  }

  /** One buffer is filled by another thread while the other is in use. */
  async *#readFile(chunkSize: number): Chunks {
    const file = await open(this.path);
    let [filling, spare] = [Buffer.allocUnsafeSlow(chunkSize), Buffer.allocUnsafeSlow(chunkSize)];
    let reading = file.read(filling, 0, chunkSize, 0);
    try {
      let position = 0;
      for (let { bytesRead } = await reading; bytesRead > 0; { bytesRead } = await reading) {
        this.context?.signal.throwIfAborted();
        [filling, spare] = [spare, filling];
        this.position = position += bytesRead;
        reading = file.read(filling, 0, chunkSize, position);
        reading.catch(() => undefined);
        yield spare.subarray(0, bytesRead);
      }
    } finally {
      await file.close();
    }
  }

  async *#decompress(chunks: Chunks): Chunks {
    try {
      let start: Buffer = Buffer.alloc(0);
      while (start.length < 3) {
        const step = await chunks.next();
        if (step.done) break;
        start = start.length === 0 && step.value.length >= 3 ? step.value : Buffer.concat([start, step.value]);
      }
      this.isCompressed = start[0] === 0x1f && start[1] === 0x8b && start[2] === 8;
      if (this.isCompressed) return yield* this.#gunzip(start, chunks);
      yield start;
      yield* chunks;
    } finally {
      chunks.return().catch(() => undefined);
    }
  }

  async *#gunzip(start: Buffer, rest: Chunks): Chunks {
    const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
    async function* copy(): Chunks {
      yield Buffer.from(start);
      for await (const chunk of rest) yield Buffer.from(chunk);
    }
    try {
      // The callback has nothing to do: a failure also ends the iteration.
      yield* pipeline(copy(), createGunzip({ chunkSize: 1 << 17 }), () => undefined) as AsyncIterable<Buffer>;
    } catch (cause) {
      if (!String((cause as NodeJS.ErrnoException).code).startsWith("Z_")) throw cause;
      const message = `${this.name}: the gzip data is damaged or cut short (${(cause as Error).message}).`;
      throw new CommandError(message, { code: "BAD_GZIP", cause });
    }
  }
}
