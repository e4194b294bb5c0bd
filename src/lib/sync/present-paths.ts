import type { Display } from "mytool";
import { toRaw, toText } from "./walk/paths.js";

/** No name has a NUL, so one can stand for a line break within a name while paths are held as lines. */
export function escapeLineBreaks(text: string): string {
  return text.replaceAll("\n", "\0");
}

/** Splits lines that were made with {@link escapeLineBreaks}. */
export function splitPaths(lines: string): string[] {
  const paths = lines.split("\n").slice(0, -1);
  return lines.includes("\0") ? paths.map((path) => path.replaceAll("\0", "\n")) : paths;
}

/** Paths that are held as lines of bytes. A string for each path would cost more than reading the folders does. */
export class PathList implements Iterable<string> {
  /** The system hands out memory only as it is written, so a short list does not pay for this much. */
  #bytes = Buffer.allocUnsafeSlow(1 << 23);
  #length = 0;

  get lines(): Buffer {
    return this.#bytes.subarray(0, this.#length);
  }

  add(lines: string): void {
    // This test for ASCII is many times quicker than a regular expression.
    const raw = Buffer.byteLength(lines) === lines.length ? lines : toRaw(lines);
    if (this.#length + raw.length > this.#bytes.length) {
      this.#bytes = Buffer.concat([this.lines], 2 * (this.#length + raw.length));
    }
    this.#length += this.#bytes.write(raw, this.#length, "latin1");
  }

  *[Symbol.iterator](): Iterator<string> {
    const { lines } = this;
    for (let start = 0, end; start < lines.length; start = end) {
      end = lines.indexOf("\n", start + (1 << 16)) + 1 || lines.length;
      yield* splitPaths(toText(lines.toString("latin1", start, end)));
    }
  }
}

/** In a pipe a path is written as its own bytes, so that the next program finds the file even if it is not UTF-8. */
export function presentPaths(paths: Iterable<string>, display: Display): readonly string[] | Uint8Array {
  if (display.isTerminal) return Array.from(paths, (path) => path.replaceAll("\n", "\\n"));
  if (paths instanceof PathList && !paths.lines.includes(0)) return paths.lines;
  return Buffer.from(toRaw([...paths, ""].join("\n")), "latin1");
}
