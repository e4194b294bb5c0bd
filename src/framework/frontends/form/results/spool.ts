import { randomUUID } from "node:crypto";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fs } from "../../../util/files.js";

const PIECE_BYTES = 256 * 1024;

/** Bytes kept out of memory, in a file that has no name: no other user can open it, and no crash leaves it behind. */
export class Spool {
  #fd: number | undefined;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  append(bytes: Uint8Array): void {
    if (this.#fd === undefined) {
      const path = join(tmpdir(), `form-${randomUUID()}`);
      this.#fd = fs.openSync(path, "wx+", 0o600);
      fs.unlinkSync(path);
    }
    for (let done = 0; done < bytes.length;)
      done += fs.writeSync(this.#fd, bytes, done, bytes.length - done, this.#size + done);
    this.#size += bytes.length;
  }

  read(start: number, end: number): Buffer {
    const bytes = Buffer.alloc(Math.min(end, this.#size) - start);
    if (bytes.length === 0) return bytes;
    if (this.#fd === undefined) throw new Error("The result is no longer kept.");
    fs.readSync(this.#fd, bytes, 0, bytes.length, start);
    return bytes;
  }

  *readPieces(start = 0, end = this.#size): Generator<Buffer> {
    for (let at = start; at < end; at += PIECE_BYTES) yield this.read(at, Math.min(at + PIECE_BYTES, end));
  }

  close(): void {
    if (this.#fd !== undefined) fs.closeSync(this.#fd);
    this.#fd = undefined;
  }
}
