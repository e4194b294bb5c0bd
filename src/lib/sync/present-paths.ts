import type { Display } from "mytool";
import { toRaw } from "./walk/paths.js";

/** In a pipe a path is written as its own bytes, so that the next program finds the file even if it is not UTF-8. */
export function presentPaths(paths: readonly string[], display: Display): readonly string[] | Uint8Array {
  if (display.isTerminal || paths.length === 0) return paths.map((path) => path.replaceAll("\n", "\\n"));
  const text = paths.concat("").join("\n");
  // This test for ASCII is many times quicker on megabytes than a regular expression.
  return Buffer.from(Buffer.byteLength(text) === text.length ? text : toRaw(text), "latin1");
}
