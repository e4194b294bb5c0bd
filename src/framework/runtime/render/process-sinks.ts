import { fs } from "../../util/files.js";
import type { Sink } from "./output.js";

/** No more than an empty pipe takes without blocking. */
const DIRECT_BYTES = 16 * 1024;
/** From this size on, a block for a file is written by another thread, so that the next can be made meanwhile. */
const BACKGROUND_BYTES = 256 * 1024;

/** @param onStrayError - Called when a write fails that did not come through the sink, such as a `console.log`. */
export function createStreamSink(stream: NodeJS.WriteStream, onStrayError?: (error: Error) => void): Sink {
  const write = stream.write.bind(stream);
  let hasFailed = false;
  // The write's callback gets the error first. Without a listener, a closed pipe would crash the process.
  stream.on("error", (error: Error) => hasFailed || onStrayError?.(error));
  return {
    isTerminal: stream.isTTY === true,
    get width() {
      return stream.columns || undefined;
    },
    write: (data) =>
      new Promise((resolve, reject) =>
        write(data, (error) => {
          hasFailed ||= Boolean(error);
          return error ? reject(error) : resolve();
        }),
      ),
  };
}

/** A command that prints for itself cannot be told that its reader has gone, so it ends as other programs do. */
function endOnStrayError(error: NodeJS.ErrnoException): never {
  if (error.code === "EPIPE") process.exit();
  throw error;
}

/**
 * Standard output. Opening `process.stdout` loads Node's streams, a tenth of a whole start-up, so a short result for
 * a pipe or a file is written straight to the descriptor. Once anything opens the stream, all goes through it, in order.
 */
export function createStdoutSink(): Sink {
  const property = Object.getOwnPropertyDescriptor(process, "stdout");
  const open = property?.get?.bind(process) as (() => NodeJS.WriteStream) | undefined;
  if (open === undefined || mayBeTerminal()) return createStreamSink(process.stdout);

  let viaStream: Sink | undefined;
  let allowance = DIRECT_BYTES;
  const openSink = (): Sink => (viaStream ??= createStreamSink(open(), endOnStrayError));
  Object.defineProperty(process, "stdout", { ...property, get: () => (openSink(), open()) });
  return {
    isTerminal: false,
    width: undefined,
    async write(data) {
      allowance -= Buffer.byteLength(data);
      if (typeof data !== "string" && data.length >= BACKGROUND_BYTES && fs.fstatSync(1).isFile())
        return writeInBackground(data);
      if (viaStream !== undefined || allowance < 0) return openSink().write(data);
      const bytes = Buffer.from(data);
      const written = writeWhatFits(bytes);
      if (written < bytes.length) await openSink().write(bytes.subarray(written));
    },
  };
}

async function writeInBackground(bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    done += await new Promise<number>((resolve, reject) =>
      fs.write(1, bytes, done, (error, written) => (error ? reject(error) : resolve(written))),
    );
  }
}

function mayBeTerminal(): boolean {
  if (process.platform === "win32") return true;
  const stats = fs.fstatSync(1);
  return stats.isCharacterDevice() && stats.rdev !== fs.statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
}

function writeWhatFits(bytes: Buffer): number {
  try {
    return fs.writeSync(1, bytes);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EAGAIN") return 0;
    throw error;
  }
}
