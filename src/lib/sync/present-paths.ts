import type { Display } from "mytool";
import { toRaw, toText } from "./walk/paths.js";

/** Joins paths as lines. No name has a NUL, so one stands for a line break within a name. */
export function joinPaths(paths: readonly (string | undefined)[]): string {
  let lines = "";
  for (const path of paths)
    if (path !== undefined) lines += `${path.includes("\n") ? path.replaceAll("\n", "\0") : path}\n`;
  return lines;
}

/** The reverse of {@link joinPaths}. */
export function splitPaths(lines: string): string[] {
  const paths = lines.split("\n");
  paths.pop();
  return lines.includes("\0") ? paths.map((path) => path.replaceAll("\0", "\n")) : paths;
}

/** Paths that are held as the bytes of their lines. A string for each would cost more than reading the folders does. */
export class PathList implements Iterable<string> {
  static readonly #PIECE_SIZE = 1 << 15;
  #buffers: Buffer[];

  constructor(...lines: Buffer[]) {
    this.#buffers = lines;
  }

  get lines(): Buffer {
    const [first] = this.#buffers;
    const lines = first !== undefined && this.#buffers.length === 1 ? first : Buffer.concat(this.#buffers);
    this.#buffers = [lines];
    return lines;
  }

  add(lines: string): void {
    if (lines !== "") this.#buffers.push(Buffer.from(toRaw(lines), "latin1"));
  }

  /** Yields the lines as text, a few hundred at a time. */
  *listPieces(): Generator<string> {
    const { lines } = this;
    for (let start = 0, end; start < lines.length; start = end) {
      end = lines.indexOf("\n", start + PathList.#PIECE_SIZE) + 1 || lines.length;
      const piece = lines.toString("utf8", start, end);
      yield piece.includes("\ufffd") ? toText(lines.toString("latin1", start, end)) : piece;
    }
  }

  *[Symbol.iterator](): Iterator<string> {
    for (const piece of this.listPieces()) yield* splitPaths(piece);
  }
}

/** In a pipe a path is written as its own bytes, so that the next program finds the file even if it is not UTF-8. */
export function presentPaths(paths: Iterable<string>, display: Display): readonly string[] | Uint8Array {
  if (display.isTerminal) return Array.from(paths, (path) => path.replaceAll("\n", "\\n"));
  if (paths instanceof PathList && !paths.lines.includes(0)) return paths.lines;
  return Buffer.from(toRaw([...paths, ""].join("\n")), "latin1");
}
